"""Scenarios as Excel workbooks. Private: `load` and `save` choose it by the ending of the file."""
