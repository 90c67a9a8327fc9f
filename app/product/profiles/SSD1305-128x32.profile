# A 2.23 inch SSD1305 panel. No maker's sheet was found. The ratings are the
# chip's, and every other figure is our choice: replace them with your sheet's.
# After a change, run: oqc product check FILE

[product]
name = SSD1305-128x32
description = 128x32 2.23 inch panel, SSD1305
controller = ssd1305
buses = spi4, i2c, 8080, 6800
# For a board with its own converter, use single.
supplies = external
# No adapter is drawn for this tail: see docs/reference/carrier.md.
adapter = own-2

[glass]
width = 128
height = 32
column-offset = 4
colour = white

[ratings]
vdd-absolute-max = 4 V
vcc-absolute-max = 16 V
vdd-min = 2.4 V
vdd-max = 3.5 V
vcc-min = 7 V
vcc-max = 15 V

[supply external]
vdd = 3.0 V
vcc = 12 V
# Our choice: u8g2's wiring for this glass, scanning only its 32 rows.
init = AE D5 80 A8 1F D3 00 40 AD 8E 20 02 A1 C8 DA 12 81 CF D9 F1 DB 34 A4 A6
# Our choice: one user's reading, and what 128 segments can draw at most.
icc-typical = 28 mA
icc-max = 41 mA
least-current = 50 %
idd-typical = 180 uA
idd-max = 300 uA
# The chip's sheet.
idd-sleep-max = 10 uA
icc-sleep-max = 10 uA

# Our choice, from here on: what the makers of smaller panels ask for.
[room]
temperature-min = 18 C
temperature-max = 28 C
humidity-min = 40 %
humidity-max = 70 %
checklist = lamp, eyes, finger-covers, anti-static, film

[reliability]
rest = 2 h
# Above 0, a test of any kind is due that often. Each test below takes them too.
every-days = 0
every-lots = 0

[reliability high-temperature-operation]
temperature = 70 C
time = 240 h
powered = yes

[reliability low-temperature-operation]
temperature = -40 C
time = 240 h
powered = yes

[reliability high-temperature-storage]
temperature = 85 C
time = 240 h

[reliability low-temperature-storage]
temperature = -40 C
time = 240 h

[reliability humidity]
temperature = 60 C
humidity = 90 %
time = 120 h
powered = yes

[reliability thermal-shock]
temperature = -40 C
other-temperature = 85 C
cycles = 24
# 60 minutes at each temperature.
time = 48 h

[sampling]
# These apply until QA records a plan for the product.
level = II
type = single

[class major]
aql = 0.65
defects = no-display, missing-line, pixel-short, darker-pixel, wrong-display, uneven, over-current, under-current, sleep-leak, pump-voltage, no-response, brightness, colour

[class minor]
aql = 1.0
# Every code that no class names: the cosmetic findings below.
defects = others

[cosmetic edge-chip]
rule = chip
max-length = 6 mm
max-depth = 1 mm
defect-when = either

[cosmetic crack]
rule = always

[cosmetic exposed-copper]
rule = always

[cosmetic film-damage]
rule = always

# On a pin, and alcohol does not remove it.
[cosmetic glue]
rule = always

# A scratch, fibre or line on the polariser.
[cosmetic scratch]
rule = line
ignore-width = 0.1 mm
max-length = 2 mm
allowed = 1

# Dirt, a black spot or foreign matter. A diameter is the mean of the mark's
# two axes.
[cosmetic dark-spot]
rule = spot
ignore-diameter = 0.1 mm
max-diameter = 0.25 mm
allowed = 1

# A dent, bubble or white spot.
[cosmetic bubble]
rule = spot
ignore-diameter = 0.5 mm
max-diameter = 0.5 mm
defect-if-picture-affected = yes

# Or a flow mark.
[cosmetic fingerprint]
rule = always

[cosmetic probe-mark]
rule = never

# On the back of the panel.
[cosmetic ink]
rule = never

# Dirt or a scratch on the protective film.
[cosmetic film-mark]
rule = never
