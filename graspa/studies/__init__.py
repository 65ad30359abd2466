"""Experiments with the methods: numbers, and no drawing. Internal."""
