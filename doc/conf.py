# SPDX-License-Identifier: GPL-2.0-only
project = "twt"
html_title = "twt: Target Wake Time for ns-3"
html_show_copyright = False
highlight_language = "text"
