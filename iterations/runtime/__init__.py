"""What the kernels run on: the compiler, vector code, chunks and the machine."""
