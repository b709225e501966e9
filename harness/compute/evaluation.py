"""One value, for `evaluate`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from harness.compute.methods import Method
from harness.compute.values import plan, refusal_message
from harness.model.audit_settings import check_positive
from harness.model.case import Case, Problem
from harness.model.conventions import Convention
from harness.model.errors import BadInput, OutOfReach
from harness.model.messages import Message, Setting
from harness.model.quantities import Quantity


@dataclass(frozen=True)
class Evaluation:
    """ν at some angles. The derivatives, if asked for, are by the angles as they were given."""

    q: int
    degree: int | None
    p: int
    nu: float
    fraction: float | None
    method: Method
    error: float
    reused: bool
    d_gamma: tuple[float, ...] | None = None
    d_beta: tuple[float, ...] | None = None


def evaluate(
    gamma: Sequence[float],
    beta: Sequence[float],
    problem: Problem,
    *,
    convention: Convention,
    method: Method | None,
    gradient: bool,
    accuracy: float,
    seconds: float,
    tell: Callable[[Message], None],
) -> Evaluation:
    """`tell` gets what the user should know of the method, some of it before the work begins."""
    import iterations
    from iterations.execution_settings import current
    from iterations.problem import Problem as CheckedInput

    q, degree = problem.q, problem.degree
    checked = CheckedInput.checked(*convention.to_paper(gamma, beta, degree=degree), q, degree)
    case = Case.of(checked.gamma, checked.beta, q=checked.q, degree=checked.degree)
    check_positive(accuracy=accuracy, seconds=seconds)
    if gradient and method not in (None, Method.PRODUCTION):
        raise BadInput(
            Setting("gradient"),
            " comes from production alone, not from ",
            Setting("method", method),
        )
    if method is None:
        method = Method.PRODUCTION
        if not gradient and current().client is None:
            method = plan(case.p, case.problem, limit=seconds, accuracy=accuracy).method
        if method is Method.BOSON:
            tell(_why_approximate(case.p, seconds))
    budget = {"accuracy": accuracy, "seconds": seconds} if method is Method.BOSON else {}
    d_gamma = d_beta = None
    try:
        if gradient:
            _, by_gamma, by_beta = iterations.nu_and_gradient(
                case.gamma, case.beta, q=q, degree=degree
            )
            d_gamma = tuple((by_gamma * convention.gamma_factor(degree)).tolist())
            d_beta = tuple((by_beta * convention.beta_scale).tolist())
        value = method.evaluate(case, **budget)
    except (iterations.TooLarge, MemoryError, NotImplementedError) as error:
        raise OutOfReach(refusal_message(error)) from None
    if method is Method.BOSON and value.error > accuracy:
        over, more = Setting("accuracy", accuracy), Setting("seconds")
        tell(Message("the error is over ", over, "; a larger ", more, " may lower it"))
    store = current().store
    return Evaluation(
        q=case.q,
        degree=case.degree,
        p=case.p,
        nu=value.nu,
        fraction=case.degree and Quantity.FRACTION.units(case.problem).value(value.nu),
        method=method,
        error=value.error,
        reused=bool(store and store.reuses),
        d_gamma=d_gamma,
        d_beta=d_beta,
    )


def _why_approximate(p: int, seconds: float) -> Message:
    return Message(
        f"the exact sum at p={p} is over ",
        Setting("seconds", seconds),
        ", so the approximate boson method is used; ",
        Setting("method", Method.PRODUCTION),
        " insists on the exact sum",
    )
