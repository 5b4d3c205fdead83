"""An executed notebook as one HTML page, which opens offline."""

from pathlib import Path

import jinja2
from markdown_it import MarkdownIt
from markupsafe import Markup
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters.html import HtmlFormatter
from pygments.lexers.python import PythonLexer


def as_page(notebook: NotebookNode, title: str) -> str:
    markdown = MarkdownIt("commonmark").enable("table")
    lexer = PythonLexer()
    formatter = HtmlFormatter(cssclass="code")
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["markdown"] = lambda text: Markup(markdown.render(text))
    environment.filters["python"] = lambda code: Markup(highlight(code, lexer, formatter))
    return environment.get_template("page.html").render(
        title=title, cells=notebook.cells, code_colours=Markup(formatter.get_style_defs(".code"))
    )
