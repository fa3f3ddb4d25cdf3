"""Several target years, solved in turn. Private."""
