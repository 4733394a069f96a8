"""All that is wrong with a layout."""

from ..network import Network, Problem
from .undeclared import undeclared_crossings


def check(network: Network) -> list[Problem]:
    return [*network.faults(), *undeclared_crossings(network)]
