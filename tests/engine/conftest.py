import numpy as np
import pytest

from covers.engine import Graph


@pytest.fixture(scope="session")
def drawn():
    """`a>b:2 b>c` as a graph with its labels in sorted order."""

    def draw(text):
        edges = [edge.replace(":", ">").split(">") for edge in text.split()]
        return Graph.from_edges(edges, sorted({end for edge in edges for end in edge[:2]}))

    return draw


@pytest.fixture(scope="session")
def textbook():
    """The dense formulas, which share no code with the engine."""

    class Textbook:
        @staticmethod
        def stochastic(matrix, landing):
            sums = matrix.sum(axis=1, keepdims=True)
            return np.where(sums > 0, matrix / np.where(sums > 0, sums, 1), landing)

        @classmethod
        def pagerank(cls, matrix, alpha=0.85, teleport=None, landing=None):
            size = len(matrix)
            teleport = np.full(size, 1 / size) if teleport is None else teleport / teleport.sum()
            landing = teleport if landing is None else landing / landing.sum()
            system = np.eye(size) - alpha * cls.stochastic(matrix, landing)
            return np.linalg.solve(system.T, (1 - alpha) * teleport)

    return Textbook


@pytest.fixture(scope="session")
def messy():
    """A seeded dense matrix with dangling nodes, self-loops, repeats and several components."""

    def make(seed, size=30):
        random = np.random.default_rng(seed)
        matrix = np.zeros((size, size))
        for piece in np.array_split(random.permutation(size), 3):
            sources = random.choice(piece[2:], 3 * len(piece))
            targets = random.choice(piece[:-2], 3 * len(piece))
            np.add.at(matrix, (sources, targets), random.choice([0.5, 1, 3], len(sources)))
            matrix[piece[3], piece[3]] += 1
        return matrix

    return make


@pytest.fixture(scope="session")
def graphs(shared):
    return shared / "data" / "graphs"
