#!/usr/bin/python3
"""Writes linear programs of the kinds that people build today, at any size.

usage: families.py FAMILY SIZE SEED > model.mps
       families.py --set FOLDER [SEED]        the benchmark set, one model of each family

The public collections date from the 1990s. These stand in for what they lack: energy systems, statistics,
finance, optimal transport and control. The data are random; the structure is the real thing.
"""
import math
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TextIO

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

INF = math.inf

Term = tuple[int, float]  # a variable or a row, and its coefficient


class Model:
    def __init__(self) -> None:
        self.columns: list[tuple[float, float, float, list[Term]]] = []  # cost, lower, upper, entries
        self.rows: list[tuple[str, float]] = []  # kind, right-hand side

    def var(self, cost: float = 0.0, lower: float = 0.0, upper: float = INF) -> int:
        self.columns.append((cost, lower, upper, []))
        return len(self.columns) - 1

    def vars(self, n: int, cost: ArrayLike = 0.0, lower: float = 0.0, upper: float = INF) -> list[int]:
        return [self.var(c, lower, upper) for c in np.broadcast_to(cost, n)]

    def row(self, terms: Iterable[Term], relation: str, rhs: float) -> None:
        for j, a in terms:
            if a != 0:
                self.columns[j][3].append((len(self.rows), a))
        self.rows.append(({"<": "L", ">": "G", "=": "E"}[relation], rhs))

    def write(self, name: str, out: TextIO) -> None:
        def card(kind: str, first: str, second: str, value: float) -> None:
            out.write(f" {kind:<2} {first:<8}  {second:<8}  {value:.6g}\n")

        out.write(f"NAME          {name}\nROWS\n N  cost\n")
        out.writelines(f" {kind}  r{i}\n" for i, (kind, _) in enumerate(self.rows))
        out.write("COLUMNS\n")
        for j, (cost, _, _, entries) in enumerate(self.columns):
            if cost or not entries:
                card("", f"x{j}", "cost", cost)
            for i, a in entries:
                card("", f"x{j}", f"r{i}", a)
        out.write("RHS\n")
        for i, (_, rhs) in enumerate(self.rows):
            if rhs:
                card("", "rhs", f"r{i}", rhs)
        out.write("BOUNDS\n")
        for j, (_, lower, upper, _) in enumerate(self.columns):
            if lower == -INF:
                out.write(f" {'FR' if upper == INF else 'MI'} bound     x{j}\n")
            elif lower:
                card("LO", "bound", f"x{j}", lower)
            if upper < INF:
                card("UP", "bound", f"x{j}", upper)
        out.write("ENDATA\n")


def energy(m: Model, hours: int, rng: Generator) -> None:
    """Capacity expansion of a ring of regions with wind, sun, gas, batteries and a carbon cap."""
    regions, t, share = 8, np.arange(hours), hours / 8760
    lines = [(r, (r + 1) % regions) for r in range(regions)] + [(0, 4), (2, 6)]
    balance: list[list[list[Term]]] = [[[] for _ in t] for _ in range(regions)]
    burnt, demands = [], []
    for r in range(regions):
        weather = np.convolve(rng.normal(size=hours + 47), np.ones(48) / 7, "valid")
        wind = np.clip(0.33 + 0.25 * weather, 0, 1)
        daylight = np.clip(np.sin((t % 24 - 6) * np.pi / 12), 0, 1).round(6)
        sun = daylight * rng.uniform(0.3, 0.9, hours // 24 + 1)[t // 24]
        rhythm = 1 + 0.25 * np.sin((t % 24 - 9) * np.pi / 12)
        demands.append(rng.uniform(500, 3000) * rhythm * rng.uniform(0.95, 1.05, hours))
        for build, fuel, available in ((110e3, 0.02, wind), (45e3, 0.01, sun), (50e3, 70, np.ones(hours))):
            size = m.var(build * share * rng.uniform(0.9, 1.1))
            for h, p in enumerate(m.vars(hours, fuel)):
                m.row([(p, 1), (size, -available[h])], "<", 0)
                balance[r][h].append((p, 1))
                if fuel > 1:
                    burnt.append((p, 0.4))
        power, store = m.var(20e3 * share), m.var(12e3 * share)
        level, fill, draw = m.vars(hours), m.vars(hours), m.vars(hours, 0.01)
        for h in t:
            m.row([(level[h], 1), (level[h - 1], -1), (fill[h], -0.95), (draw[h], 1 / 0.95)], "=", 0)
            for x, cap in ((level[h], store), (fill[h], power), (draw[h], power)):
                m.row([(x, 1), (cap, -1)], "<", 0)
            balance[r][h] += [(fill[h], -1), (draw[h], 1)]
    for a, b in lines:
        size = m.var(rng.uniform(10e3, 30e3) * share)
        for h, flow in enumerate(m.vars(hours, 0, -INF)):
            m.row([(flow, 1), (size, -1)], "<", 0)
            m.row([(flow, 1), (size, 1)], ">", 0)
            balance[a][h].append((flow, -1))
            balance[b][h].append((flow, 1))
    for r in range(regions):
        for h in t:
            m.row(balance[r][h], "=", demands[r][h])
    m.row(burnt, "<", 0.04 * np.sum(demands))


def dispatch(m: Model, buses: int, rng: Generator) -> None:
    """A day of direct-current power flow on a meshed grid, with ramping limits and load shedding."""
    side = math.isqrt(buses)
    buses = side * side
    lines = [(b, b + 1) for b in range(buses) if (b + 1) % side]
    lines += [(b, b + side) for b in range(buses - side) if rng.random() < 0.5 or b % side == 0]
    susceptance, rating = rng.uniform(5, 50, len(lines)), rng.uniform(80, 300, len(lines))
    plants = rng.choice(buses, buses // 5, replace=False)
    size, fuel = rng.uniform(100, 500, len(plants)), rng.uniform(10, 90, len(plants))
    load = rng.uniform(10, 60, buses)
    before: list[int] = []
    for hour in range(24):
        angle = [m.var(0, 0, 0)] + m.vars(buses - 1, 0, -INF)
        balance: list[list[Term]] = [[(m.var(3000), 1)] for _ in range(buses)]
        output = [m.var(c, 0, s) for c, s in zip(fuel, size)]
        for k, b in enumerate(plants):
            balance[b].append((output[k], 1))
            for sign in (1, -1) if before else ():
                m.row([(output[k], sign), (before[k], -sign)], "<", 0.15 * size[k])
        for (a, b), y, limit in zip(lines, susceptance, rating):
            flow = m.var(0, -limit, limit)
            m.row([(flow, 1), (angle[a], -y), (angle[b], y)], "=", 0)
            balance[a].append((flow, -1))
            balance[b].append((flow, 1))
        for b in range(buses):
            m.row(balance[b], "=", load[b] * (1 + 0.3 * math.sin(hour * math.pi / 12)) * rng.uniform(0.95, 1.05))
        before = output


def quantile(m: Model, samples: int, rng: Generator) -> None:
    """Quantile regression on 40 features."""
    x, weights = rng.normal(size=(samples, 40)), m.vars(40, 0, -INF)
    for features, y in zip(x, x @ rng.normal(size=40) + rng.standard_t(3, samples)):
        m.row([*zip(weights, features), (m.var(0.8), 1), (m.var(0.2), -1)], "=", y)


def cvar(m: Model, scenarios: int, rng: Generator) -> None:
    """The portfolio of 150 assets with the least conditional value at risk."""
    returns = rng.normal(size=(scenarios, 5)) @ rng.normal(0.004, 0.004, (5, 150))
    returns += rng.normal(0.0005, 0.01, (scenarios, 150))
    held, level = m.vars(150, 0, 0, 0.05), m.var(1, -INF)
    for r in returns:
        m.row([*zip(held, r), (level, 1), (m.var(20 / scenarios), 1)], ">", 0)
    m.row([(x, 1) for x in held], "=", 1)
    m.row(zip(held, returns.mean(0)), ">", returns.mean())


def svm(m: Model, samples: int, rng: Generator) -> None:
    """A sparse linear classifier: hinge loss and an L1 penalty, on documents of 30 words."""
    words = samples // 2
    plus, minus, truth = m.vars(words, 1), m.vars(words, 1), rng.normal(size=words)
    popularity = 1 / np.arange(10, words + 10)
    for _ in range(samples):
        used, count = rng.choice(words, 30, replace=False, p=popularity / popularity.sum()), rng.uniform(0.2, 1, 30)
        signed = count * np.sign(truth[used] @ count + rng.normal())
        terms = [(x, s * a) for w, a in zip(used, signed) for x, s in ((plus[w], 1), (minus[w], -1))]
        m.row(terms + [(m.var(1), 1)], ">", 1)


def transport(m: Model, points: int, rng: Generator) -> None:
    """Optimal transport between two clouds of points."""
    a, b = rng.normal(size=(points, 2)), rng.normal(1, 1.5, (points, 2))
    plan = [m.vars(points, ((p - b) ** 2).sum(1)) for p in a]
    mass = rng.integers(1, 100, points)
    for i, (supply, demand) in enumerate(zip(mass, rng.permutation(mass))):
        m.row([(x, 1) for x in plan[i]], "=", supply)
        m.row([(row[i], 1) for row in plan], "=", demand)


def flow(m: Model, nodes: int, rng: Generator) -> None:
    """Minimum-cost flow on a sparse random network."""
    balance: list[list[Term]] = [[] for _ in range(nodes)]
    for a in range(nodes):
        arcs = [((a + 1) % nodes, 1000, INF)]
        arcs += [(b, rng.integers(1, 100), rng.integers(10, 200)) for b in rng.integers(0, nodes, 7) if b != a]
        for b, cost, capacity in arcs:
            x = m.var(cost, 0, capacity)
            balance[a].append((x, 1))
            balance[b].append((x, -1))
    supply = rng.integers(0, 100, nodes)
    for terms, rhs in zip(balance, supply - rng.permutation(supply)):
        m.row(terms, "=", rhs)


def stochastic(m: Model, scenarios: int, rng: Generator) -> None:
    """Two-stage planning: build 15 depots now, then serve 30 customers in each scenario."""
    depots, distance = m.vars(15, rng.uniform(5, 15, 15)), rng.uniform(1, 20, (15, 30))
    for _ in range(scenarios):
        ship = [m.vars(30, d / scenarios) for d in distance]
        for depot, out in zip(depots, ship):
            m.row([(x, 1) for x in out] + [(depot, -rng.uniform(0.7, 1))], "<", 0)
        for c in range(30):
            m.row([(out[c], 1) for out in ship] + [(m.var(60 / scenarios), 1)], ">", rng.lognormal(3, 0.5))


def denoise(m: Model, side: int, rng: Generator) -> None:
    """Total-variation denoising of a square image, in the L1 norm."""
    pixel = np.reshape(m.vars(side * side, 0, 0, 1), (side, side))
    for i in range(side):
        for j in range(side):
            clean = 0.5 + 0.4 * np.sign(math.sin(i / 9) * math.cos(j / 13))
            m.row([(pixel[i, j], 1), (m.var(1), 1), (m.var(1), -1)], "=", clean + rng.normal(0, 0.2))
            for other in [pixel[i - 1, j]] * (i > 0) + [pixel[i, j - 1]] * (j > 0):
                m.row([(pixel[i, j], 1), (other, -1), (m.var(0.7), 1), (m.var(0.7), -1)], "=", 0)


def heat(m: Model, side: int, rng: Generator) -> None:
    """Heat a plate from its edge so that its temperature stays close to a target: a discretized Poisson equation."""
    cell, phase = np.reshape(m.vars(side * side, 0, 0, 3), (side, side)), rng.uniform(0, 3)
    for i in range(1, side - 1):
        for j in range(1, side - 1):
            around = (cell[i - 1, j], cell[i + 1, j], cell[i, j - 1], cell[i, j + 1])
            m.row([(cell[i, j], 4)] + [(x, -1) for x in around], "=", 10 / side ** 2)
            target = 1.5 + math.sin(5 * i / side + phase) * math.cos(3 * j / side)
            m.row([(cell[i, j], 1), (m.var(1), 1), (m.var(1), -1)], "=", target)


def markov(m: Model, states: int, rng: Generator) -> None:
    """The value function of a discounted decision process with four actions, on a ring of states."""
    value = m.vars(states, 1, -INF)
    for s in range(states):
        for _ in range(4):
            after = (s + rng.choice(np.r_[-40:0, 1:41], 5, replace=False)) % states
            future = [(value[k], -0.98 * p) for k, p in zip(after, rng.dirichlet(np.ones(5) * 3))]
            m.row([(value[s], 1), *future], ">", rng.uniform(0, 1))


def supply(m: Model, products: int, rng: Generator) -> None:
    """A year of weekly production: products are made from one another on shared machines, with stock and backlog."""
    weeks, machines = 52, products // 20
    costs = ((1, 5), (0.05, 0.3), (5, 20))
    make, stock, late = ([m.vars(weeks, rng.uniform(*cost)) for _ in range(products)] for cost in costs)
    for p in range(products):
        parents = list(rng.choice(p, 2, replace=False)) if p >= products // 3 else []
        usage = rng.uniform(0.3, 0.8, len(parents))
        for w in range(weeks):
            terms = [(make[p][w], 1), (stock[p][w], -1)] + [(make[q][w], -u) for q, u in zip(parents, usage)]
            terms += [(stock[p][w - 1], 1)] * (w > 0)
            if len(parents) == 0:
                terms += [(late[p][w], 1)] + [(late[p][w - 1], -1)] * (w > 0)
            m.row(terms, "=", 0 if len(parents) else rng.uniform(0, 100) * (1 + 0.6 * math.sin(w / 8)))
    machine, hours = rng.integers(0, machines, products), rng.uniform(0.5, 2, products)
    for k in range(machines):
        mine = np.flatnonzero(machine == k)
        for w in range(weeks):
            m.row([(make[p][w], hours[p]) for p in mine], "<", 65 * hours[mine].sum())


Family = Callable[[Model, int, Generator], None]

SIZES: dict[Family, int] = {
    energy: 672, dispatch: 900, quantile: 20000, cvar: 5000, svm: 4000, transport: 700,
    flow: 30000, stochastic: 600, denoise: 150, heat: 100, markov: 5000, supply: 600,
}


def generate(family: Family, size: int, seed: int, out: TextIO) -> None:
    m = Model()
    family(m, size, np.random.default_rng(seed))
    m.write(family.__name__, out)


if __name__ == "__main__":
    by_name = {f.__name__: f for f in SIZES}
    if len(sys.argv) >= 3 and sys.argv[1] == "--set":
        Path(sys.argv[2]).mkdir(parents=True, exist_ok=True)
        for family, size in SIZES.items():
            with open(Path(sys.argv[2]) / f"{family.__name__}.mps", "w") as out:
                generate(family, size, int(sys.argv[3]) if sys.argv[3:] else 1, out)
    elif len(sys.argv) == 4 and sys.argv[1] in by_name:
        generate(by_name[sys.argv[1]], int(sys.argv[2]), int(sys.argv[3]), sys.stdout)
    else:
        sys.exit(f"{__doc__}\nfamilies: {', '.join(by_name)}")
