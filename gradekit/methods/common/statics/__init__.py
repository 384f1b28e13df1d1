"""Writing and drawing statics: the reactions, and the shear and moment at a cut."""
