"""The modes that teach: compare methods, explain the paper, try it yourself, and lessons."""
