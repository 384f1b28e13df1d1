"""LaTeX to put into someone else's document."""

import re
from collections.abc import Sequence

from gradekit.documents.blocks import Block
from gradekit.typeset.sources import Markup

_PREAMBLE = r"""% Put \input{preamble} before \begin{document}, then \input each problem where you want it.
\ifdefined\Umathchar\else\usepackage[T1]{fontenc}\fi
\usepackage{amsmath,amssymb,array,booktabs,longtable,graphicx,pgfcore}
% These commands exist only inside a problem, so they replace none of yours.
\makeatletter
\newenvironment{gradekit}{\par\parindent0pt\parskip4pt\relax
COMMANDS}{\par}
\makeatother
"""
_DEFINED = re.compile(r"\\newcommand\\(\w+)")


def preamble(markup: Markup) -> str:
    commands = markup.commands()
    names = dict.fromkeys([*_DEFINED.findall(commands), "drawing", "enddrawing"])
    forgetting = "".join(rf"\let\{name}\relax" for name in names)
    return _PREAMBLE.replace("COMMANDS", f"{forgetting}\n{commands.replace('#', '##')}".replace("\n\n", "\n"))


def fragment(markup: Markup, blocks: Sequence[Block]) -> str:
    return f"\\begin{{gradekit}}\n{markup.written(blocks)}\n\\end{{gradekit}}\n"
