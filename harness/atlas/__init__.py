"""Good angles at once: looking them up, and making the atlas that holds them."""
