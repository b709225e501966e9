"""The paper's infinite-degree iteration, differentiated by JAX in an environment of its own.

qaoa-audit verify --kernel docs/examples/jax_kernel.py:nu_and_gradient --gradient --python PATH
"""

import itertools

import jax
import jax.numpy as jnp
import numpy as np

jax.config.update("jax_enable_x64", True)


def nu(gamma, beta, q):
    p = len(gamma)
    strings = np.array(list(itertools.product((1, -1), repeat=2 * p + 1)))
    phases = jnp.concatenate([gamma, jnp.zeros(1), -gamma[::-1]])
    mixers = jnp.concatenate([beta, -beta[::-1]])
    same = strings[:, :-1] == strings[:, 1:]
    f = 0.5 * jnp.where(same, jnp.cos(mixers), 1j * jnp.sin(mixers)).prod(axis=1)

    def step(_, g):
        weighted = strings * phases
        h = jnp.exp(-0.5 * ((weighted @ g ** (q - 1)) * weighted).sum(axis=1))
        return (strings.T * (f * h)) @ strings

    g = jax.lax.fori_loop(0, p, step, (strings.T * f) @ strings)
    return (1j / np.sqrt(2 * q) * phases @ g[p] ** q).real


compiled = jax.jit(jax.value_and_grad(nu, argnums=(0, 1)), static_argnums=2)


def nu_and_gradient(gamma, beta, *, q):
    if len(gamma) > 5:
        raise NotImplementedError("only to p=5")
    return compiled(np.array(gamma, float), np.array(beta, float), q)
