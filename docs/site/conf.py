"""Sphinx's settings."""

project = html_title = "Slabwright"
extensions = ["myst_parser"]

myst_enable_extensions = ["html_image"]
myst_heading_anchors = 4
smartquotes = False
highlight_language = "text"

add_module_names = False
maximum_signature_line_length = 100
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["manual.css"]
html_copy_source = html_show_copyright = html_show_sphinx = False
