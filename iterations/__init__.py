"""Production: angles in, numbers out."""

from iterations.exact import g_matrix, nu, nu_and_gradient
from iterations.execution_settings import execution
from iterations.problem import TooLarge

__all__ = ["TooLarge", "execution", "g_matrix", "nu", "nu_and_gradient"]
