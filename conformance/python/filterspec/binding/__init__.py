"""Checks nodes against a resource, and turns them into functions of a row."""
