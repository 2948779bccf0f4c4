"""Integer and mixed-integer programs."""
