"""One module a format, each with `read(file, options) -> Records`, imported when first needed."""
