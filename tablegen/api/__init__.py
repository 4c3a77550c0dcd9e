"""The verbs that `tablegen` exports. They open and write files, and join the layers below."""
