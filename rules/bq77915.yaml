chip: BQ77915
summary: Stackable protector and balancer for 3 to 5 cells with low-side N-FETs and a shunt
datasheet: Texas Instruments BQ77915, SLUSCU0L
sourcing:
  grade: B
  note: The datasheet's text, without its drawings; the wiring is inferred from their labels and from the BQ77905. The part values have no ranges. The figures are those of the first overcurrent level.
names: [BQ77915]
pins: {1: VDD, 2: AVDD, 3: VC5, 4: VC4, 5: VC3, 6: VC2, 7: VC1, 8: VC0, 9: VSS, 10: SRP, 11: SRN, 12: DSG,
       13: CHG, 14: LD, 15: LPWR, 16: CBI, 17: OCDP, 18: TS, 19: VTB, 20: CCFG, 21: CBO, 22: PRES, 23: CTRC, 24: CTRD}
aliases: {VSS: [GND]}
stack:
  ground: VSS
  supply: VDD
  inputs: [VC1, VC2, VC3, VC4, VC5]
  cells: {3: [VC4, VC5], 4: [VC5], 5: []}
  also: {VC0: bottom}
  inferred: true
  source: Table 7-1 and §11
power:
  switch: low-side
  discharge: DSG
  charge: CHG
  sense: SRN
  sense_from: SRP
  sense_across: shunt
  gate_drive: [11V, 12V, 14V]
  source: §10.2

variants:
  source: Tables 6-1 and 6-2, with the 25 °C accuracy of §8.5
  spelled: ["BQ77915{}"]
  columns: {overcharge_voltage: 10mV, overcharge_delay: ~, overdischarge_voltage: 18mV, overdischarge_delay: ~,
            overcurrent_voltage: 20%, own_delay: ~}
  rows:
    "00": [4.2V, [~, 1s, ~], 2.9V, [~, 1s, ~], 60mV, [~, 180ms, ~]]
    "01": [4.25V, [~, 1s, ~], 2.8V, [~, 1s, ~], 35mV, [~, 180ms, ~]]
    "02": [4.2V, [~, 1s, ~], 2.9V, [~, 1s, ~], 70mV, [~, 180ms, ~]]
    "04": [4.275V, [~, 1s, ~], 2V, [~, 1s, ~], ~, ~]
    "06": [3.8V, [~, 1s, ~], 2.5V, [~, 1s, ~], 50mV, [~, 700ms, ~]]
    "08": [4.2V, [~, 4.5s, ~], 3V, [~, 4.5s, ~], 70mV, [~, 1420ms, ~]]
    "13": [4.3V, [~, 4.5s, ~], 1.8V, [~, 9s, ~], ~, ~]
    "14": [3.65V, [~, 1s, ~], 2.5V, [~, 1s, ~], 50mV, [~, 700ms, ~]]
tables:
  OCD1_DELAY:
    scale: steps
    rows: {100k: own_delay, 196k: 45ms, 294k: 90ms, 383k: 180ms, 487k: 350ms, 604k: 700ms, 750k: 1420ms}

roles:
  RIN{n}:
    resistor: [tap, "VC{n}"]
    recommended: [33R, 1k]
    start: 75R
    source: §8.3 and §9.3.4
    why: It filters a cell input and sets the internal balancing current. With external balancing it should be 1 kΩ.
  CIN{n}:
    capacitor: ["VC{n}", below]
    or: [["VC{n}", VSS]]
    need: recommended
    recommended: [100nF, 1uF]
    start: 1uF
    source: §8.3
    why: It filters a cell input. Internal balancing goes with 1 µF, and external with 0.1 µF.
  RVDD: {resistor: [top, VDD], typ: 1k, source: Table 10-1, why: It filters the supply with CVDD.}
  CVDD: {capacitor: [VDD, VSS], typ: 1uF, source: Table 10-1, why: It holds the supply up through a short circuit.}
  CAVDD: {capacitor: [AVDD, VSS], typ: 1uF, source: Table 10-1, why: It steadies the internal supply.}
  RTS_PU: {resistor: [TS, VTB], need: recommended, for_thermistor: true, typ: 10k, source: Table 10-1, why: It biases the thermistor.}
  RTS: {resistor: [TS, VSS], need: recommended, typ: 10k, source: Table 10-1, why: "It is the thermistor, or a fixed resistor in its place."}
  RSP: {resistor: [SRP, sensed], group: RS, need: optional, typ: 100R, source: §8.3, why: It filters the current sense.}
  RSN: {resistor: [SRN, sensed], group: RS, need: optional, typ: 100R, source: §8.3, why: It filters the current sense.}
  CS: {capacitor: [SRP, SRN], need: optional, typ: 100nF, source: §8.3, why: It filters the current sense.}
  RDSG: {resistor: [DSG, discharge-gate], need: recommended, start: 4.5k, source: Table 10-1, why: "It sets how fast the discharge FET switches, and is to be adapted."}
  RCHG: {resistor: [CHG, charge-gate], need: recommended, start: 1k, source: Table 10-1, why: It limits the current in CHG. Recovery by load removal needs 1 MΩ.}
  RGS_DSG: {resistor: [discharge-gate, discharge-source], need: recommended, typ: 1M, source: Table 10-1, why: It holds the discharge FET off.}
  RGS_CHG: {resistor: [charge-gate, charge-source], need: recommended, typ: 1M, source: Table 10-1, why: It holds the charge FET off. Recovery by load removal asks for 3.3 MΩ.}
  RLD: {resistor: [LD, pack], need: recommended, typ: 470k, source: Table 10-1, why: It limits the current into the load-detect pin.}
  RCTRC: {resistor: [CTRC, any], need: optional, source: Table 10-1, why: "In a stack, 10 MΩ carries the upper chip's charge signal."}
  RCTRD: {resistor: [CTRD, any], need: optional, source: Table 10-1, why: "In a stack, 10 MΩ carries the upper chip's discharge signal."}
  RSNS: {part: shunt, source: Table 10-1, why: It sets the trip current.}
  M1: {part: discharge-fet, source: Table 10-1, why: It stops discharge.}
  M2: {part: charge-fet, source: Table 10-1, why: It stops charging.}
  ROCD:
    resistor: [OCDP, VSS]
    need: optional
    one_of: [100k, 196k, 294k, 383k, 487k, 604k, 750k, 10M]
    absent: 100k
    source: Table 9-3
    why: It chooses the overcurrent delays. An upper chip of a stack needs 10 MΩ.
  RHIB: {resistor: [PRES, any], need: optional, start: 10k, source: §8.3, why: It pulls PRES up.}
  RCB: {resistor: [CBI, any], need: optional, source: §8.3, why: "In a stack, 10 kΩ carries the lower chip's balancing signal."}

figures:
  overcurrent_delay: {formula: OCD1_DELAY(ROCD), source: Table 9-3}
  trip_current: {formula: overcurrent_voltage / RON, source: §10.2}

rules:
  balance-current:
    check: RIN{n} >= 33R
    when: {CBI: low}
    fault: the balancing current would pass its absolute maximum of 50 mA
    source: §8.3 and §9.3.4
    why: Internal balancing puts two input resistors and the chip's switch across a cell.

straps:
  ccfg-level:
    pin: CCFG
    by_cells: {3: [low], 4: [AVDD], 5: [open]}
    source: Table 9-7
    why: CCFG tells the chip how many inputs to watch. Set wrongly, it ignores a cell or sees a flat one. It must never be above AVDD.
  ctrc-level: {pin: CTRC, want: [low], source: §9.3.13, why: "Unless an upper chip drives it, CTRC off ground turns the charge FET off."}
  ctrd-level: {pin: CTRD, want: [low], source: §9.3.13, why: "Unless an upper chip drives it, CTRD off ground turns the discharge FET off."}
  pres-level: {pin: PRES, want: [high, middle, AVDD], source: Table 7-1, why: "With PRES open or low, the chip hibernates with both FETs off."}
