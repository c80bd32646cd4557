"""Earthquakes (耐震): the three stages of 河川堤防の耐震点検マニュアル. Start at check.py:
first_stages.py runs stages 1 and 2 on the FL of profile.py, and deformation/ is stage 3."""
