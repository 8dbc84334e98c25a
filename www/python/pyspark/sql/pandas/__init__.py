"""Frames and functions that take and give pandas objects, as they do through Arrow. PyArrow is not needed."""
