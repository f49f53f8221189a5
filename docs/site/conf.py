"""Sphinx's settings. build.py prepares the source folder that they apply to."""

import taracena

project = "taracena"
release = taracena.__version__

extensions = [
    "mathml",
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
]
include_patterns = ["*.md", "docs/**.md", "golden/README.md", "api/*", "commands/*", "twins/*"]

myst_heading_anchors = 4
myst_enable_extensions = ["dollarmath"]
myst_dmath_allow_space = False  # as on a Git host, where "$5 or $6" is no formula
myst_fence_as_directive = ["math"]
smartquotes = False  # it would turn the two hyphens of an option into a dash
highlight_language = "none"

autodoc_typehints = "none"  # each docstring gives its types in words
autosummary_generate = False
napoleon_google_docstring = False
napoleon_use_ivar = True
napoleon_use_rtype = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_math_renderer = "mathml"
html_title = f"taracena {release}"
html_static_path = ["site.css"]
html_css_files = ["site.css"]
html_copy_source = False
html_show_copyright = False
