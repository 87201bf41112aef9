//! Takes one design through recognition and the checks.

use super::configs::{Matched, key};
use super::{Options, siblings};
use crate::check::{self, Policy, model::Tolerances};
use crate::circuit::{Circuit, Designator, Kind, Part, PartId};
use crate::input::bom::Bom;
use crate::input::config::Config;
use crate::input::discover::Found;
use crate::input::{self, Design as Input};
use crate::intent::Intent;
use crate::pack::{Chip, Library, Named, Need, Role, Symbol};
use crate::protector::{Mention, Protector};
use crate::recognize::chips::{self, Candidate};
use crate::recognize::{self, Claim, Request, listed, wired};
use crate::report::{Design, Finding, Status};
use crate::rule::{General, Severity};
use crate::source::{Problem, Text, display_path};
use crate::words::{and_list, joined};

#[derive(Clone, Copy)]
pub struct Examiner<'a> {
    pub library: &'a Library,
    pub options: &'a Options,
    pub config: &'a Config,
}

/// What recognition made of a design.
#[derive(Default)]
pub struct Recognised<'l> {
    pub protectors: Vec<Protector<'l>>,
    /// Why some chips cannot be checked.
    pub findings: Vec<Finding>,
    /// Protectors that are drawn, but not fitted.
    pub unfitted: Vec<Mention>,
    /// Every part that is a protector, checked or not.
    pub chips: Vec<Designator>,
}

fn refusal(rule: General, part: &Part, message: String, help: impl Into<String>) -> Finding {
    Finding { blocking: true, ..Finding::general(rule, Severity::Error, message) }.with_help(help).naming(
        &part.designator,
        &part.value.span,
        part.designator.as_str(),
    )
}

impl<'a> Examiner<'a> {
    /// Reads a file, with the config's `parts` laid over it.
    pub fn read(&self, path: &std::path::Path) -> Result<Input, Problem> {
        let mut design = input::read(path, self.options.assembly_variant.as_deref())?;
        match &mut design {
            Input::Wired(circuit) | Input::Table(circuit) => {
                circuit.parts.iter_mut().for_each(|part| self.config.amend(part))
            }
            Input::Bom(bom) => bom.parts.iter_mut().for_each(|(_, part)| self.config.amend(part)),
        }
        Ok(design)
    }

    pub fn check(&self, found: &Found, may_skip: bool) -> Result<(Design, Matched), Problem> {
        let input = self.read(&found.file)?;
        let recognised = self.recognise(&input)?;
        let mut design = self.judge(display_path(&found.file), &recognised);
        design
            .findings
            .extend(found.siblings.iter().filter_map(|sibling| siblings::compare(self, &input, &recognised, sibling)));
        let mut matched = self.entries_used(&input, &recognised);
        for finding in &mut design.findings {
            for waiver in self.config.waivers.iter().filter(|waiver| waiver.accepts(finding)).collect::<Vec<_>>() {
                (finding.waived, finding.waiver_reason) = (true, Some(waiver.reason.clone()));
                matched.push(key(&waiver.rule));
            }
        }
        if design.protectors.is_empty() && !design.findings.iter().any(|finding| finding.blocking && !finding.waived) {
            design.skipped = may_skip;
            design.findings.extend(no_protector(&design.file, &recognised.unfitted, may_skip));
        }
        Ok((design, matched))
    }

    fn entries_used(&self, input: &Input, recognised: &Recognised<'_>) -> Matched {
        let has_part = |name: &Text| match input {
            Input::Wired(circuit) | Input::Table(circuit) => circuit.find(&name.text).is_some(),
            Input::Bom(bom) => bom.parts.iter().any(|(_, part)| part.designator.is(&name.text)),
        };
        let protectors = self
            .config
            .protectors
            .iter()
            .map(|(name, _)| name)
            .filter(|name| recognised.chips.iter().any(|chip| chip.is(&name.text)));
        protectors
            .chain(self.config.parts.iter().map(|(name, _)| name).filter(|name| has_part(name)))
            .map(key)
            .collect()
    }

    pub fn judge(&self, file: String, recognised: &Recognised<'_>) -> Design {
        let mut design = Design { findings: recognised.findings.clone(), ..Design::new(file) };
        let usual = Tolerances::default();
        let tolerances = Tolerances {
            resistor: self.config.resistor_tolerance.unwrap_or(usual.resistor),
            capacitor: self.config.capacitor_tolerance.unwrap_or(usual.capacitor),
        };
        let policy = Policy {
            worst_case: self.options.worst_case,
            tolerances,
            is_waived: &|finding| self.config.waivers.iter().any(|waiver| waiver.accepts(finding)),
        };
        let all: Vec<&Protector<'_>> = recognised.protectors.iter().collect();
        for protector in &all {
            match check::run(protector, policy) {
                Ok((mut report, findings)) => {
                    design.findings.extend(findings.into_iter().chain(check::secondary_order(
                        protector,
                        &all,
                        &mut report,
                    )));
                    if report.count(Status::Pass) == 0
                        && design.findings.iter().all(|finding| finding.waived || finding.severity < Severity::Error)
                    {
                        let problem = Problem::invalid(
                            protector.mention.span.clone(),
                            format!("no check could run on {}", report.designator),
                        )
                        .under(General::NothingChecked);
                        design.findings.push(problem.help("list the parts around the chip").into_finding());
                    }
                    design.protectors.push(report);
                }
                Err(problem) => design.findings.push(problem.into_finding()),
            }
        }
        design
    }

    pub fn recognise(&self, input: &Input) -> Result<Recognised<'a>, Problem> {
        let mut recognised = Recognised::default();
        let results = match input {
            Input::Bom(bom) => vec![self.bom_protector(bom, &mut recognised)],
            Input::Wired(circuit) => match self.requests(circuit, &mut recognised)? {
                none if none.is_empty() => Vec::new(),
                _ if circuit.gap.is_some() => circuit.gap.iter().cloned().map(Err).collect(),
                requests => wired::protectors(circuit, requests, self.library),
            },
            Input::Table(circuit) => {
                let requests = self.requests(circuit, &mut recognised)?;
                self.table_protectors(circuit, requests, &mut recognised)?
            }
        };
        for result in results {
            match result {
                Ok(protector) => recognised.protectors.push(protector),
                Err(problem) => recognised.findings.push(problem.into_finding()),
            }
        }
        Ok(recognised)
    }

    /// The command line outranks the config, which outranks the design.
    fn intent(&self, chip: &Designator, own: Intent) -> Intent {
        let from_flags = Intent { cells: self.options.cells.map(|cells| (cells, None)), ..Intent::default() };
        from_flags
            .over(self.config.intent_for(chip))
            .over(own)
            .over(Intent { cell: self.config.cell.clone(), ..Intent::default() })
    }

    fn named(&self, name: &Text) -> Result<Vec<Chip<'a>>, Problem> {
        self.library.require(&name.text).map_err(|problem| Problem { span: Some(name.span.clone()), ..problem })
    }

    fn requests(&self, circuit: &Circuit, recognised: &mut Recognised<'a>) -> Result<Vec<Request<'a>>, Problem> {
        let mut candidates = chips::candidates(circuit, self.library)?;
        let overrule = |candidates: &mut Vec<Candidate<'a>>, part: PartId, chips: Vec<Chip<'a>>| {
            candidates.retain(|candidate| candidate.part != part);
            candidates.push(Candidate { part, chips: Ok(chips), dissent: None });
        };
        for (name, intent) in &self.config.protectors {
            if let Some((part, chip)) = circuit.find(&name.text).zip(intent.chip.as_ref()) {
                overrule(&mut candidates, part, self.named(chip)?);
            }
        }
        if let Some(name) = &self.options.chip {
            let chips = self.library.require(name)?;
            for part in meant_by_flag(circuit, &candidates, &chips)? {
                overrule(&mut candidates, part, chips.clone());
            }
        }
        candidates.sort_by(|a, b| {
            crate::words::natural_order(
                circuit.part(a.part).designator.as_str(),
                circuit.part(b.part).designator.as_str(),
            )
        });
        let mut requests = Vec::new();
        for Candidate { part: id, chips, dissent } in candidates {
            let part = circuit.part(id);
            recognised.chips.push(part.designator.clone());
            match chips {
                _ if !part.is_fitted(Kind::Other) => recognised.unfitted.push(recognize::parts::mention(part)),
                Ok(chips) => requests.push(Request {
                    part: id,
                    chips,
                    intent: self.intent(&part.designator, Intent::default()),
                    dissent,
                }),
                Err(name) => {
                    let help = format!(
                        "write a pack for it and pass --rules, or check it as a compatible chip with `protectors: {{{}: {{chip: NAME}}}}` in pcheck.yaml",
                        part.designator
                    );
                    recognised.findings.push(refusal(
                        General::Unsupported,
                        part,
                        format!(
                            "{}: {name} is a protector that pcheck does not support, so it was not checked",
                            part.designator
                        ),
                        help,
                    ));
                }
            }
        }
        Ok(requests)
    }

    fn table_protectors(
        &self,
        circuit: &Circuit,
        requests: Vec<Request<'a>>,
        recognised: &mut Recognised<'a>,
    ) -> Result<Vec<Result<Protector<'a>, Problem>>, Problem> {
        let (alone, mut results, mut roleless) =
            (requests.len() == 1, Vec::new(), indexmap::IndexMap::<&str, (Chip<'a>, Vec<&Part>)>::new());
        for request in requests {
            let part = circuit.part(request.part);
            let claims = recognize::stated_roles(circuit, &part.designator, &request.intent, &|_| alone)?;
            match request.chips.first().filter(|_| claims.is_empty()) {
                Some(chip) => roleless.entry(chip.name()).or_insert((chip.clone(), Vec::new())).1.push(part),
                None => {
                    results.push(listed::protector(request, recognize::parts::mention(part), &claims, self.library))
                }
            }
        }
        for (name, (chip, parts)) in roleless {
            let first_of_group = |(name, role): &(&Symbol, &Role)| {
                chip.pack
                    .roles
                    .iter()
                    .find(|(_, other)| other.group == role.group)
                    .is_some_and(|(first, _)| first == *name)
            };
            let title = |role: &Role| match &chip
                .pack
                .roles
                .iter()
                .filter(|(_, other)| other.group == role.group)
                .map(|(name, _)| name)
                .collect::<Vec<_>>()[..]
            {
                [first, _, .., last] => format!("{first} to {last}, the first"),
                [first, second] => format!("{first} and {second}, the first"),
                alone => and_list(alone),
            };
            let passives = chip.pack.roles.iter().filter(|(_, role)| {
                !role.ends().is_empty() && (role.need != Need::Optional || role.limits.dimension().is_some())
            });
            let passives = passives.filter(first_of_group).map(|(_, role)| (title(role), role));
            let limits = passives.map(|(role, own)| {
                match [own.limits, own.recommended].into_iter().find(|limits| limits.dimension().is_some()) {
                    Some(limits) => format!("{role} {}: {limits}", chip.pack.describe_place(own)),
                    None => format!("{role} {}", chip.pack.describe_place(own)),
                }
            });
            let how =
                if alone { "a column `pcheck.role`" } else { "a column `pcheck.role` with entries such as U1.R1" };
            let help = format!(
                "give each part its role in {how}, or under `roles` in pcheck.yaml. The parts to look at are: {}",
                joined(limits, "; ")
            );
            let message = format!(
                "{}: found the {name}, but a table shows no wiring and no part has a role",
                and_list(parts.iter().map(|part| &part.designator))
            );
            let finding = Finding { blocking: true, ..Finding::general(General::NoRoles, Severity::Error, message) }
                .with_help(help);
            recognised.findings.push(parts.iter().fold(finding, |finding, part| {
                finding.naming(&part.designator, &part.value.span, part.designator.as_str())
            }));
        }
        Ok(results)
    }

    fn bom_protector(&self, bom: &Bom, recognised: &mut Recognised<'a>) -> Result<Protector<'a>, Problem> {
        let (mut listed_chips, mut claims): (Vec<&Part>, Vec<Claim<'_>>) = (Vec::new(), Vec::new());
        for (role, part) in &bom.parts {
            let is_chip =
                matches!(self.library.identify(&part.value.text)?, Some(Named::Supported(_) | Named::Unsupported(_)))
                    && !matches!(part.kind(), Kind::Resistor | Kind::Capacitor);
            let like_a_chip = bom.intent.chip.is_none()
                && matches!(crate::words::split_number(&role.text.to_uppercase()).0, "U" | "IC");
            if is_chip || like_a_chip { listed_chips.push(part) } else { claims.push((role.clone(), part)) }
        }
        if let Some(second) = listed_chips.get(1) {
            return Err(Problem::invalid(second.value.span.clone(), "a YAML BOM describes one protector")
                .help("give each protector a file of its own"));
        }
        let designator: Designator = listed_chips
            .first()
            .map_or_else(|| bom.designator.as_deref().unwrap_or("U1").into(), |part| part.designator.clone());
        recognised.chips.push(designator.clone());
        let intent = self.intent(&designator, bom.intent.clone());
        let name = intent.chip.as_ref().or(listed_chips.first().map(|part| &part.value));
        let chips = match (&self.options.chip, name) {
            (Some(flag), _) => self.library.require(flag)?,
            (None, Some(name)) => self.named(name)?,
            (None, None) => {
                return Err(Problem::invalid(bom.source.span(0..1), "the BOM names no chip")
                    .under(General::NoProtector)
                    .help("add `chip:`; `pcheck chips` lists them"));
            }
        };
        let span = bom
            .intent
            .chip
            .as_ref()
            .or(listed_chips.first().map(|part| &part.value))
            .map_or(bom.source.span(0..1), |name| name.span.clone());
        if listed_chips.iter().any(|part| !part.is_fitted(Kind::Other)) {
            return Err(
                Problem::invalid(span, format!("the protector {designator} is not fitted")).under(General::NoProtector)
            );
        }
        listed::protector(
            Request { part: PartId(0), chips, intent, dissent: None },
            Mention { designator, span },
            &claims,
            self.library,
        )
    }
}

/// `--chip` applies to the protectors of its family, else to the only one, else to the one part
/// that has the chip's pins.
fn meant_by_flag(circuit: &Circuit, candidates: &[Candidate<'_>], chips: &[Chip<'_>]) -> Result<Vec<PartId>, Problem> {
    let is_kin = |candidate: &&Candidate<'_>| {
        candidate.chips.iter().flatten().any(|own| chips.iter().any(|chip| chip.pack.family == own.pack.family))
    };
    let mut meant: Vec<PartId> = candidates.iter().filter(is_kin).map(|candidate| candidate.part).collect();
    if !meant.is_empty() {
        return Ok(meant);
    }
    meant = candidates.iter().map(|candidate| candidate.part).collect();
    let ics = || circuit.part_ids().filter(|id| circuit.part(*id).kind() == Kind::Other);
    if meant.len() != 1 {
        meant = ics().filter(|id| chips.iter().any(|chip| recognize::has_pins_of(circuit.part(*id), chip))).collect();
    }
    if meant.is_empty() && candidates.is_empty() {
        meant = ics()
            .filter(|id| {
                circuit.part(*id).pins.is_empty()
                    || chips.iter().any(|chip| chip.pack.pins.len() == circuit.part(*id).pins.len())
            })
            .collect();
    }
    if meant.len() == 1 {
        Ok(meant)
    } else {
        Err(Problem::usage("--chip does not tell which part is meant")
            .help("name the part in pcheck.yaml: `protectors: {U1: {chip: NAME}}`"))
    }
}

/// A skipped design gets a finding only to say that its protector is not fitted.
fn no_protector(file: &str, unfitted: &[Mention], may_skip: bool) -> Option<Finding> {
    let (message, help) = match and_list(unfitted.iter().map(|part| &part.designator)) {
        none if none.is_empty() && may_skip => return None,
        none if none.is_empty() => (
            format!("no protector was found in {file}"),
            "name the chip with --chip or in pcheck.yaml, or pass --allow-no-protector",
        ),
        parts => (
            format!("the protector {parts} is marked as not fitted, so nothing was checked"),
            "fit it, or pass --allow-no-protector if this build has none",
        ),
    };
    let finding = Finding {
        blocking: !may_skip,
        ..Finding::general(General::NoProtector, if may_skip { Severity::Info } else { Severity::Error }, message)
    };
    Some(
        unfitted
            .iter()
            .fold(finding.with_help(help), |finding, part| finding.naming(&part.designator, &part.span, "not fitted")),
    )
}
