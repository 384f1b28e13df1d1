"""Documents written as LaTeX, Typst and HTML, and the engines that make PDFs of them."""
