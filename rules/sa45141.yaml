chip: SA45141
summary: Protector for 3 or 4 cells with high-side P-FETs
datasheet: Silan SA45141
sourcing:
  grade: B
  note: The datasheet's text, without its drawings. It gives no filter values. The 3-cell wiring and the scaling of the delays are inferred.
names: [SA45141]
pins: {1: OV, 2: NC, 3: CS, 4: NC, 5: DCHG, 6: NC, 7: CDC, 8: COL, 9: COV, 10: GND,
       11: SEL, 12: NC, 13: CON, 14: NC, 15: V1, 16: V2, 17: V3, 18: V4, 19: NC, 20: VCC}
aliases: {VCC: [VDD], GND: [VSS]}
stack:
  ground: GND
  supply: VCC
  inputs: [V1, V2, V3, V4]
  cells: {3: [V1], 4: []}
  inferred: true
  source: Pin Description
power:
  switch: high-side
  discharge: DCHG
  charge: OV
  charge_inverted: true
  sense: CS
  sense_across: discharge-fet
  source: Pin Description and Function Description

constants:
  source: Electrical Characteristics
  values:
    tOV: [0.5s, 1s, 1.5s]
    tCDC: [0.5s, 1s, 1.5s]
    tCOL: [5ms, 10ms, 15ms]
variants:
  # The merged cells of the electrical table put SE at 4.25 V; the ordering table is the right one.
  source: Ordering Information
  spelled: ["SA45141{}"]
  columns: {overcharge_voltage: 25mV, overdischarge_voltage: 100mV, overcurrent_voltage: 15mV}
  rows:
    SC: [4.35V, 2.3V, 150mV]
    SD: [4.35V, [2.4V, 2.6V, 2.8V], 150mV]
    SE: [4.35V, 2.9V, 200mV]
    SH: [4.25V, 2.9V, 200mV]

roles:
  RV{n}: {resistor: [tap, "V{n}"], need: optional, source: no value given, why: It filters a cell input.}
  CV{n}: {capacitor: ["V{n}", below], or: [["V{n}", GND], ["V{n}", VCC]], need: optional, source: no value given, why: It filters a cell input.}
  RVCC: {resistor: [top, VCC], need: optional, source: no value given, why: It filters the supply.}
  CVCC: {capacitor: [VCC, GND], need: optional, source: no value given, why: It filters the supply.}
  RCS: {resistor: [CS, sensed], need: optional, source: no value given, why: It protects the sense input.}
  COV: {capacitor: [COV, GND], need: recommended, start: 100nF, source: Electrical Characteristics, why: It sets the overcharge delay. The datasheet gives no delay without it.}
  CDC: {capacitor: [CDC, GND], need: recommended, start: 100nF, source: Electrical Characteristics, why: It sets the overdischarge delay. The datasheet gives no delay without it.}
  COL: {capacitor: [COL, GND], need: recommended, start: 1nF, source: Electrical Characteristics, why: It sets the overcurrent delay. The datasheet gives no delay without it.}
  M1: {part: discharge-fet, source: Pin Description, why: "It stops discharge, and sets the trip current."}
  M2: {part: charge-fet, source: Function Description, why: It stops charging.}
  Q1: {part: charge-driver, source: Electrical Characteristics, why: "OV only sinks current, so this turns M2 off."}

figures:
  overcharge_delay: {formula: COV / 100nF * tOV, source: Electrical Characteristics, assumes: the delay is in proportion to the capacitor; the datasheet gives one point}
  overdischarge_delay: {formula: CDC / 100nF * tCDC, source: Electrical Characteristics, assumes: the delay is in proportion to the capacitor; the datasheet gives one point}
  overcurrent_delay: {formula: COL / 1nF * tCOL, source: Electrical Characteristics, assumes: the delay is in proportion to the capacitor; the datasheet gives one point}
  trip_current: {formula: overcurrent_voltage / RON, source: "Function Description, 4"}

straps:
  sel-level:
    pin: SEL
    by_cells: {3: [low, V1], 4: [high]}
    tolerated: [open]
    source: Pin Description
    why: SEL tells the chip whether to watch V1. Set wrongly, it ignores a cell or sees a flat one.
  con-level: {pin: CON, want: [low], tolerated: [open], source: Pin Description, why: CON high forbids discharge.}
