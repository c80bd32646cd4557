"""The third stage: self-weight deformation (自重変形解析法). Start at verdict.py."""
