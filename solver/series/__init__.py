"""Meter, price and weather exports, as downloaded, turned into a value for each real hour.

The rules for what a file leaves unsaid, beyond those in the manual:

readings off the hour   count for the hour in which they fall, or the nearest if they mark an hour's end
ends of steps           times from 00:15 to a full hour, or from 01:00 to midnight, are ends, unless the header says
                        start. Hours that name their clock must fill whole months for that
registers               day and night, as rows or columns, are added up if they are energy or take turns
time columns            two in UTC that disagree are asked about. Others get a note, if no two clocks differ so
signs                   `12,5-`, `(12,5)` and `12,5 CR` are negative. In a column that also has minus signs, brackets
                        and CR make the row unreadable
sunshine                in Wh/m², J/cm² or kJ/m² becomes W/m² in a new profile
publishers' clocks      UTC for the layouts of DWD, KNMI, MeteoSwiss, NOAA's hourly archive, PVGIS and renewables.ninja,
                        Paris time for RTE, UTC+1 for German test reference years, and solar time by longitude for
                        NASA POWER
"""
