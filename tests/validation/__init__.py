"""The simulation studies behind docs/validation.md. Run them with `make validation`."""
