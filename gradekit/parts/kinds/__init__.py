"""One module or package for each kind of part. Its name is the `kind` of an [[ask]]."""
