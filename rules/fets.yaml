# FETs of protection circuits, at 25 °C. RDS(on) is [typ, max] of one FET, by gate voltage.
# Voltages of P-channel parts are magnitudes. A dual's name does not fix its package: the
# footprint chooses among its pinouts.
pinouts:
  SOT-23: {pins: [G, S, D]}
  TSSOP-8 dual: {pins: [D, S1, S1, G1, G2, S2, S2, D], footprints: [TSSOP, SOP65P]}
  SOT-23-6 dual: {pins: [S1, D, S2, G2, D, G1], footprints: [SOT-23-6, SOT-26, SOT95P, TSOP-6]}
  SO-8: {pins: [S, S, S, G, D, D, D, D]}
  # No FET below has these two. They help to pair the pins of an unknown dual.
  SO-8 dual: {pins: [S1, G1, S2, G2, D2, D2, D1, D1]}
  SOT-363 dual: {pins: [S1, G1, D2, S2, G2, D1], footprints: [SOT-363, SC-70]}

fets:
  FS8205A:
    names: [FS8205]
    channel: N
    pinouts: [TSSOP-8 dual, SOT-23-6 dual]
    vds: 20V
    vgs: 12V
    threshold: 1.2V
    rds_on: {4.5V: [23mR, 28mR], 2.5V: [30mR, 37mR]}
    source: Fortune FS8205A Rev 1.7 and FS8205 Rev 1.9
  8205A:
    names: ["8205"]
    channel: N
    pinouts: [TSSOP-8 dual, SOT-23-6 dual]
    vds: 20V
    vgs: 12V
    threshold: 1.2V
    rds_on: {4.5V: [22mR, 32mR], 2.5V: [30mR, 40mR]}
    source: KIA 8205A Rev 1.1 for typ; max is the highest of the KIA, VBsemi and Xinlong sheets
  8205B:
    channel: N
    pinouts: [TSSOP-8 dual, SOT-23-6 dual]
    vds: 20V
    rds_on: {4.5V: [~, 35mR]}
    source: Xinlong 8205A/B/C, October 2012
  8205C:
    channel: N
    pinouts: [TSSOP-8 dual, SOT-23-6 dual]
    vds: 20V
    rds_on: {4.5V: [~, 38mR]}
    source: Xinlong 8205A/B/C, October 2012
  DMG9926UDM:
    channel: N
    pinouts: [SOT-23-6 dual]
    vds: 20V
    vgs: 8V
    threshold: 0.9V
    rds_on: {4.5V: [22mR, 28mR], 2.5V: [25mR, 32mR], 1.8V: [31mR, 40mR]}
    source: Diodes DS31770 Rev 4-2
  AO8810:
    channel: N
    pinouts: [TSSOP-8 dual]
    vds: 20V
    vgs: 8V
    threshold: 1.1V
    rds_on: {4.5V: [16mR, 20mR], 4V: [16.2mR, 20.5mR], 3.1V: [17mR, 21.5mR], 2.5V: [18mR, 23mR], 1.8V: [21mR, 28mR]}
    source: Alpha & Omega AO8810 Rev 8
  AO8814:
    channel: N
    pinouts: [TSSOP-8 dual]
    vds: 20V
    vgs: 12V
    threshold: 1V
    rds_on: {10V: [13mR, 16mR], 4.5V: [15mR, 18mR], 3.6V: [16.8mR, 20mR], 2.5V: [19mR, 24mR], 1.8V: [26mR, 34mR]}
    source: Alpha & Omega AO8814
  AO8820:
    channel: N
    pinouts: [TSSOP-8 dual]
    vds: 20V
    vgs: 12V
    rds_on: {10V: [~, 21mR], 4.5V: [~, 24mR], 3.6V: [~, 28mR], 2.5V: [~, 32mR], 1.8V: [~, 50mR]}
    source: Alpha & Omega AO8820 Rev 7
  AO8822:
    channel: N
    pinouts: [TSSOP-8 dual]
    vds: 20V
    vgs: 12V
    threshold: 1V
    rds_on: {10V: [15mR, 18mR], 4.5V: [17mR, 22mR], 3.6V: [18mR, 23mR], 2.5V: [21mR, 27mR]}
    source: Alpha & Omega AO8822 Rev 6
  DMN2016LHAB:
    channel: N
    vds: 20V
    rds_on: {4.5V: [~, 15.5mR], 4V: [~, 16.5mR], 3.1V: [~, 19mR], 2.5V: [~, 20mR], 1.8V: [~, 30mR]}
    source: Diodes DS36133 Rev 5-2
  DMN2008LFU:
    channel: N
    vds: 20V
    rds_on: {4.5V: [~, 5.4mR], 4V: [~, 6.2mR], 3.7V: [~, 6.4mR], 3.1V: [~, 7.5mR], 2.5V: [~, 9.6mR]}
    source: Diodes DMN2008LFU
  AO3400A:
    channel: N
    pinouts: [SOT-23]
    vds: 30V
    vgs: 12V
    threshold: 1.5V
    rds_on: {10V: [22mR, 26.5mR], 4.5V: [25.4mR, 32mR], 2.5V: [34mR, 48mR]}
    source: Alpha & Omega AO3400A Rev 1
  AO3400:
    channel: N
    pinouts: [SOT-23]
    vds: 30V
    vgs: 12V
    rds_on: {10V: [19mR, ~], 4.5V: [25mR, ~]}
    source: ElecSuper AO3400 Rev 1.1, a second source
  AO3401A:
    channel: P
    pinouts: [SOT-23]
    vds: 30V
    vgs: 12V
    threshold: 1.3V
    rds_on: {10V: [41mR, 50mR], 4.5V: [47mR, 60mR], 2.5V: [60mR, 85mR]}
    source: Alpha & Omega AO3401A Rev 3
  AO4407A:
    channel: P
    pinouts: [SO-8]
    vds: 30V
    vgs: 25V
    threshold: 3V
    rds_on: {20V: [8.5mR, 11mR], 10V: [10mR, 13mR], 6V: [12.7mR, 17mR]}
    source: Alpha & Omega AO4407A Rev 11.0
  CSD16406Q3:
    channel: N
    pinouts: [SO-8]
    vds: 25V
    vgs: 16V
    threshold: 2.2V
    rds_on: {10V: [4.2mR, 5.3mR], 4.5V: [5.9mR, 7.4mR], 3.5V: [7.5mR, ~]}
    source: TI SLPS202B; the 3.5 V row is the design example of SLUSBU9I §9.2.2
  CSD16340Q3:
    channel: N
    vds: 25V
    vgs: 10V
    threshold: 1.1V
    rds_on: {8V: [3.8mR, 4.5mR], 4.5V: [4.3mR, 5.5mR], 2.5V: [6.1mR, 7.8mR]}
    source: TI CSD16340Q3 revision E
  CSD18510Q5B:
    channel: N
    pinouts: [SO-8]
    vds: 40V
    vgs: 20V
    rds_on: {10V: [0.79mR, ~], 4.5V: [1.2mR, ~]}
    source: TI SLPS632
