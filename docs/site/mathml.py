"""A Sphinx extension that typesets formulas as MathML, which a browser shows with no script.

The pages write LaTeX between dollars, or in a fenced block of the language `math`, as Git hosts
do. Sphinx's own way to show it would fetch MathJax from the internet.
"""

import html
import re

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util.logging import getLogger
from sphinx.writers.html5 import HTML5Translator


def typeset(node: nodes.Element, display: str) -> str:
    """Return a formula's MathML. A command that is not known is a warning, so the build fails."""
    # A prime is a raised mark already. As a superscript, Chromium makes it too small to see.
    latex = node.astext().replace("'", "\\text{\N{PRIME}}")
    mathml = convert(latex, display=display)
    if unknown := re.search(r"\\[a-zA-Z]+", html.unescape(mathml)):
        getLogger(__name__).warning("unknown LaTeX command %s", unknown[0], location=node)
    return mathml


def visit_inline(translator: HTML5Translator, node: nodes.math) -> None:
    translator.body.append(typeset(node, "inline"))
    raise nodes.SkipNode


def visit_block(translator: HTML5Translator, node: nodes.math_block) -> None:
    translator.body.append(f'<div class="formula">{typeset(node, "block")}</div>\n')
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (visit_inline, None), (visit_block, None))
