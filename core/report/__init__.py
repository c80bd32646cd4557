"""What leaves the core: result tables, layer styles and figures."""
