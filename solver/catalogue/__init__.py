"""Typical figures with their sources, as rows for a study.

How a source's figures are fitted to a study:

boilers and CHP    the year's mean Efficiency, by the lower heating value. Its gain from condensing falls to nothing
                   from a return of 40 °C to the dew point
large heat pumps   the source's COP, moved to the network's temperatures at half the Lorenz efficiency
sizes              each has a Min new size or a Fixed investment, so that its costs hold
Renewable          100% for biomass, solar and industrial heat, and what a heat pump takes from its source
heating            one building's cost, by a power of its load, spread over its design load. Radiators for
                   electric-heated houses are spread over the district
small heat pumps   45% of Carnot, at a mean supply from 56 °C (built 1900) to 37 (2015), and 4 K more in blocks
pipes              mains have the mean diameter that goes with their heat per metre, and a trunk the size that the plan
                   chooses. Service pipes, 15 m each, are in the Heating row
buildings          as built, and from 12 to 100 kW a blend of house and block

`python .tools/derive_catalogue.py FOLDER` remakes the Danish and TABULA data, and checks each Danish figure against its
workbook's own flat table.
"""
