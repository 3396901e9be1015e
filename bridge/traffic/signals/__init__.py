"""SUMO's signal controllers: what each shows, and when its lights will end.

Times here are whole milliseconds on SUMO's clock, or infinite where there is no bound.
"""
