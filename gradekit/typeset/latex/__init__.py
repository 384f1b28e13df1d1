"""The LaTeX writer. Its output compiles under pdfLaTeX, XeLaTeX and LuaLaTeX alike."""
