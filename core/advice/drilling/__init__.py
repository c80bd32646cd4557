"""Which verdicts hang on an assumed constant, and where to drill next."""
