"""Which part each column or question of an answer file asks for."""
