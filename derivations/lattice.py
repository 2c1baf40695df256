#!/usr/bin/env python3
"""Prints the generating vector of kernels/integrator/phase_space/lattice.h, found component by component.

Each component minimises the mean square error of the shifted lattice, for periodic integrands whose Fourier
coefficients fall as 1 / h. The lattices of fewer points that lie within it count too, but for less.
"""

import math

POINTS = 1024
DIMENSIONS = 64
SIZES = {1024: 4, 512: 2, 256: 1, 128: 1, 64: 1, 32: 1, 16: 1}  # and how much each counts

# The sum over h != 0 of exp(2 pi i h x) / h^2, at the multiples of 1 / POINTS.
KERNEL = [2 * math.pi**2 * ((k / POINTS) ** 2 - k / POINTS + 1 / 6) for k in range(POINTS)]


def extended(products: list[float], component: int, weight: float) -> list[float]:
    return [product * (1 + weight * KERNEL[k * component % POINTS]) for k, product in enumerate(products)]


def badness(products: list[float]) -> float:
    errors = {size: math.fsum(products[:: POINTS // size]) / size - 1 for size in SIZES}
    return round(sum(SIZES[size] * math.log(error) for size, error in errors.items()), 7)


def generating_vector() -> list[int]:
    vector: list[int] = []
    products = [1.0] * POINTS
    for dimension in range(DIMENSIONS):
        weight = 0.1 * 0.9**dimension
        candidates = (z for z in range(1, POINTS // 2, 2) if z not in vector)
        vector.append(min((badness(extended(products, z, weight)), z) for z in candidates)[1])
        products = extended(products, vector[-1], weight)
    return vector


if __name__ == "__main__":
    print(", ".join(map(str, generating_vector())))
