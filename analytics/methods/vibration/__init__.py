"""Mechanical health grades from tank vibration, after Hu, Wang, Youn, Lee and Yoon."""
