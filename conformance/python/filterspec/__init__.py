"""A second implementation of filterspec, written from spec/ to show that the specification is enough."""
