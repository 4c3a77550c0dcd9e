"""The LaTeX that a definition's equations may use.

It is the part that all three renderers typeset alike, and none of it can read a file or run code.
"""

import re

from tablegen.errors import TablegenError, suggest

_COMMANDS = re.split(
    r"\s+",
    """frac sqrt left right mathrm quad qquad cdot times pm approx leq geq neq infty sum
    log ln exp sin cos tan arcsin arccos arctan sinh cosh tanh min max circ bar
    alpha beta gamma delta epsilon varepsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau
    phi varphi chi psi omega Gamma Delta Theta Lambda Pi Sigma Phi Psi Omega""",
)


def check_equation(latex: str) -> None:
    for command in re.findall(r"\\([A-Za-z]+)", latex):
        if command not in _COMMANDS:
            raise TablegenError(f"\\{command} is not allowed. {suggest(command, _COMMANDS)}")
    rest = re.sub(r"\\([A-Za-z]+|[,;])", " ", latex)
    if odd := re.search(r"[^A-Za-z0-9 +\-*/=<>()\[\]{}^_.,|'!]|[_^]{2}|[_^]\s*$", rest):
        raise TablegenError(f'"{odd[0]}" is not allowed in an equation')
    depth = 0
    for brace in re.findall(r"[{}]", rest):
        depth += 1 if brace == "{" else -1
        if depth < 0:
            break
    if depth or latex.count(r"\left") != latex.count(r"\right"):
        raise TablegenError(f'the brackets of "{latex}" do not pair up')
