"""What a study is: the declaration of its sheets, and the way from typed cells to a checked Study."""
