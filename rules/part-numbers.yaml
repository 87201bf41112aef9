# Series whose part numbers spell out the value. `confirmed` lists numbers whose value is known from
# open designs that state both, or from the maker's numbering guide; a test decodes each of them.
# A voltage code that is not listed leaves the rating unknown.
tolerances: {B: 0.1%, D: 0.5%, F: 1%, G: 2%, J: 5%, K: 10%, M: 20%}

series:
  Yageo RC, AC and RT:
    part: resistor
    pattern: '^(?:RC|AC|RT)\d{4}(?P<tolerance>[BDFJ])[RKP](?:-|[A-E])?(?:07|10|13)(?P<value>\d+[RKM]\d*)L?$'
    confirmed: {RC0603FR-0718K2L: 18.2k, RC0603JR-070RL: 0R, AC0402FR-135K1L: 5.1k, RT0603BRD0776K8L: 76.8k 0.1%}
  Vishay CRCW:
    part: resistor
    pattern: '^CRCW\d{4}(?P<value>\d[RKM]\d\d|\d\d[RKM]\d|\d{3}[RKM]|0000)(?P<tolerance>[DFJZ])'
    confirmed: {CRCW0603100KFKEA: 100k, CRCW080547R0FKEAHP: 47R 1%}
  Stackpole RMCF:
    part: resistor
    pattern: '^RMCF\d{4}(?P<tolerance>[FJZ])[TG](?P<value>\d[RKM]\d\d|\d\d[RKM]\d|\d{3}[RKM])'
    confirmed: {RMCF0603JT2K20: 2.2k, RMCF0402FT100K: 100k}
  Uniroyal:
    part: resistor
    pattern: '^(?:0201|0402|0603|0805|1206)W[A-Z0-9](?P<tolerance>F)(?P<value>\d{4})T'
    confirmed: {0603WAF1001T5E: 1k, 0603WAF3300T5E: 330R, 0402WGF1002TCE: 10k}
  Walsin WR:
    part: resistor
    pattern: '^WR\d\dX(?P<value>\d{4}|\d\dR\d)(?P<tolerance>F)'
    confirmed: {WR04X1002FTL: 10k, WR04X68R0FTL: 68R}
  Panasonic ERJ:
    part: resistor
    pattern: '^ERJ-?(?:\d[A-Z]{2}|P[A\d][\dW])(?P<tolerance>F)(?P<value>\d{4}|\d\dR\d|\dR\d|R\d{3})[A-Z]$'
    confirmed: {ERJ-8RQF2R2V: 2.2R, ERJ8BWFR015V: 15mR 1%}
  ROHM KTR, ESR and MCR:
    part: resistor
    # Inferred: the four digits are read as in the other 1 % series.
    pattern: '^(?:KTR|ESR|MCR)\d\d[A-Z]{3}(?P<tolerance>F)X?(?P<value>\d{4}|\d\dR\d)$'
    confirmed: {}
  Murata GRM and its kin:
    part: capacitor
    pattern: '^G(?:RM|RT|RJ|CM|CG|CJ|JM)\d\d[0-9A-Z]{3}(?P<voltage>[0-9A-Z]{2})(?P<value>\d{3}|\dR\d)(?:(?P<tolerance>[FGJKM])|[BCDZ])'
    voltages: {0G: 4V, 0J: 6.3V, 1A: 10V, 1C: 16V, 1E: 25V, 1H: 50V, 2A: 100V, 2E: 250V}
    confirmed: {GRM155R71A104KA01D: 100nF 10V, GRM32ER60J476ME20L: 47uF 6.3V, GRM21BC80G107ME15: 100uF 4V 20%, GRM1885C1H121JA01D: 120pF 50V}
  Samsung CL:
    part: capacitor
    pattern: '^CL\d\d[A-Z](?P<value>\d{3}|\dR\d)(?:(?P<tolerance>[FGJKM])|[BCDZ])(?P<voltage>[A-Z])'
    voltages: {R: 4V, Q: 6.3V, P: 10V, O: 16V, A: 25V, L: 35V, B: 50V, C: 100V}
    confirmed: {CL10B104KB8NNNC: 100nF 50V, CL31A476MPHNNNE: 47uF 10V, CL10B224KA8NNNC: 220nF 25V}
  TDK C and CGA:
    part: capacitor
    pattern: '^(?:C\d{4}|CGA\d[A-Z]\d)(?:C0G|X[5-8][RST])(?P<voltage>\d[A-Z])(?P<value>\d{3})(?P<tolerance>[FGJKM])'
    voltages: {0J: 6.3V, 1A: 10V, 1C: 16V, 1E: 25V, 1H: 50V}
    confirmed: {C1608X7R1C104K080AA: 100nF 16V, CGA5L1X7R1H106K160AC: 10uF 50V, C3216X5R1E226M160: 22uF 25V 20%}
  Kemet C:
    part: capacitor
    pattern: '^C(?:0201|0402|0603|0805|1206|1210|1812)C(?P<value>\d\d[0-7])(?:(?P<tolerance>[FGJKM])|[BCD])(?P<voltage>[0-9A-Z])[A-Z]A'
    voltages: {9: 6.3V, 5: 50V}
    confirmed: {C0402C474K9PACTU: 470nF 6.3V 10%, C0402C270J5GACTU: 27pF 50V 5%}
  Yageo CC:
    part: capacitor
    pattern: '^CC\d{4}(?:(?P<tolerance>[FGJKM])|[BCDZ])[A-Z](?:NPO|X5R|X7R|Y5V)[0-9A-Z]B[BN](?P<value>\d{3}|\dR\d)$'
    confirmed: {CC0603KRX7R9BB104: 100nF, CC0603JRNPO9BN471: 470pF, CC0402BRNPO9BN6R0: 6pF}
