"""The mechanics of slabs on beams and of secondary beams, which the frame's analysis leaves out."""
