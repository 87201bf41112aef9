//! The switch in the power path: where its FETs sit, and what can defeat them.

use super::board::{Board, Node, Transistor};
use super::drive::Drive;
use super::ladder::Ladder;
use super::notes::{Notes, severity};
use super::site::Site;
use super::tap_order::Stack;
use crate::circuit::{Kind, PartId};
use crate::pack::fets::Channel;
use crate::pack::{Direction, PinName, Power, Switch};
use crate::protector::Mention;
use crate::quantity::{Dimension, Quantity};
use crate::rule::{General, Severity};
use crate::words::{and_list, distinct};

/// A resistor up to this lets enough current round a FET to defeat it.
const BYPASS_OHMS: f64 = 10.0;

#[derive(Debug, Default)]
pub struct PowerPath {
    pub discharge: Drive,
    pub charge: Drive,
    /// The cell's terminal on the switched side.
    pub cell: Option<Node>,
    /// The terminal beyond the switch, if the switch is sound.
    pub pack: Option<Node>,
    /// A fault makes all that depends on the FETs' places moot.
    pub broken: bool,
}

impl PowerPath {
    pub fn follow(site: &Site<'_>) -> Self {
        let power = site.pack.power.as_ref();
        let drive = |pick: fn(&Power) -> Option<&PinName>| Drive::follow(site, power.and_then(pick));
        Self {
            discharge: drive(|power| power.discharge.as_ref()),
            charge: drive(|power| power.charge.as_ref()),
            ..Self::default()
        }
    }

    pub fn drive(&self, direction: Direction) -> &Drive {
        if direction == Direction::Charge { &self.charge } else { &self.discharge }
    }

    pub fn fets(&self) -> impl Iterator<Item = &Transistor> {
        self.discharge.fets.iter().chain(&self.charge.fets)
    }

    pub fn fet_parts(&self) -> Vec<PartId> {
        distinct(self.fets().map(|fet| fet.part))
    }
}

pub struct Inspector<'s> {
    pub site: &'s Site<'s>,
    pub power: &'s Power,
    pub ladder: &'s Ladder,
    pub stack: Option<&'s Stack<'s>>,
    /// Where the sense pin's resistor leads.
    pub sensed: Option<Node>,
    pub notes: &'s mut Notes,
}

fn mentions<'t>(board: &Board<'_>, fets: impl IntoIterator<Item = &'t Transistor>) -> Vec<Mention> {
    distinct(fets.into_iter().map(|fet| fet.part)).into_iter().map(|part| board.mention(part)).collect()
}

fn names(parts: &[Mention]) -> String {
    and_list(parts.iter().map(|part| &part.designator))
}

impl Inspector<'_> {
    pub fn inspect(&mut self, path: &mut PowerPath) {
        let stack = &self.site.pack.stack;
        path.cell = match self.power.switch {
            Switch::HighSide => self.ladder.used.last().and_then(|top| self.ladder.tap(top)),
            _ => self.ladder.tap(&stack.ground),
        };
        self.outputs(path);
        let Some(cell) = path.cell else { return };
        match self.power.switch {
            Switch::Fuse => drop(self.ground_side(path, cell, &[])),
            Switch::Internal => self.internal(path, cell),
            Switch::LowSide | Switch::HighSide => self.external(path, cell),
        }
    }

    fn outputs(&mut self, path: &mut PowerPath) {
        let (site, board) = (self.site, self.site.board);
        let outputs = [(&self.power.discharge, &mut path.discharge), (&self.power.charge, &mut path.charge)];
        let (mut open, mut driving, mut away) = (Vec::new(), Vec::new(), Vec::new());
        for (pin, drive) in outputs.into_iter().filter_map(|(pin, drive)| Some((pin.as_ref()?, drive))) {
            let on_rail = site.node(pin).filter(|node| {
                self.ladder.taps.iter().any(|(input, tap)| tap == node || site.node(input) == Some(*node))
            });
            if let Some(rail) = on_rail {
                self.notes.fault(
                    General::GateDrive,
                    Severity::Error,
                    format!("{pin} is tied to {}, so it cannot switch anything", board.name(rail)),
                    format!("wire {pin} to its FET's gate alone"),
                    Vec::new(),
                );
                (*drive, path.broken) = (Drive::default(), true);
            } else if let Some(part) = drive.leaves_through {
                away.push(format!("{pin} goes to {}", board.part(part).designator));
            } else if drive.goes_nowhere() && (self.power.switch != Switch::Fuse || drive.drivers.is_empty()) {
                open.push(pin);
            } else {
                driving.push(format!(
                    "{pin} drives {}",
                    names(&mentions(board, if drive.fets.is_empty() { &drive.drivers } else { &drive.fets }))
                ));
            }
        }
        if !open.is_empty() {
            let unfitted = open
                .iter()
                .filter_map(|pin| site.node(pin))
                .flat_map(|node| [Kind::Transistor, Kind::Resistor].map(|kind| board.unfitted_at(node, kind)))
                .flatten()
                .collect();
            let message = format!(
                "{} {} nowhere, so the chip cannot act on a fault",
                and_list(&open),
                if open.len() == 1 { "goes" } else { "go" }
            );
            self.notes.fault(
                General::OpenOutput,
                Severity::Warning,
                message,
                "wire each output to its FET; if the chip is there only to balance, waive this",
                unfitted,
            );
        } else if !away.is_empty() {
            self.notes
                .unknown(General::OpenOutput, format!("{}, so pcheck sees no FET to check there", and_list(away)));
        } else if !driving.is_empty() {
            self.notes.sound(General::OpenOutput, and_list(driving));
        }
    }

    /// Reports a way round the switch from `a` to `b`.
    fn bypass(&mut self, (a, b): (Node, Node), what: &str, fets: &[Transistor], ends: &[PartId]) -> bool {
        let board = self.site.board;
        let small =
            |ohms: Option<Quantity>| ohms.is_some_and(|ohms| ohms.at_most(Dimension::Resistance.of(BYPASS_OHMS)));
        let Some(way) = board.way(a, b, small) else { return false };
        // Where the way enters a node on one net and leaves it on another, a link is part of it.
        let on_the_way = ends.iter().chain(way.iter().flat_map(|edge| &edge.parts));
        let mut nets = distinct(on_the_way.flat_map(|part| &board.part(*part).pins).filter_map(|pin| pin.net));
        nets.retain(|net| [a, b].contains(&board.node(*net)) || way.iter().any(|edge| edge.far == board.node(*net)));
        nets.sort_by_key(|net| board.node(*net));
        let linked = nets.windows(2).filter(|pair| board.node(pair[0]) == board.node(pair[1]));
        let links = linked.flat_map(|pair| board.links_between(pair[0], pair[1]));
        let culprits: Vec<Mention> = distinct(way.iter().flat_map(|edge| edge.parts.iter().copied()).chain(links))
            .into_iter()
            .map(|part| board.mention(part))
            .collect();
        let (message, help) = match names(&culprits) {
            none if none.is_empty() => (format!("{what} bypassed: both ends are on {}", board.name(a)), "give the cell and the pack separate nets, joined only through the FETs, each FET with its source and drain apart".to_owned()),
            culprits => (format!("{what} bypassed through {culprits}"), format!("break the way through {culprits}, so that all current passes the FETs")),
        };
        self.notes.fault(
            General::FetBypassed,
            severity(fets.iter().all(|fet| !fet.guessed)),
            message,
            help,
            [mentions(board, fets), culprits].concat(),
        );
        true
    }

    fn on_pack_side(&mut self, path: &mut PowerPath, pin: &PinName, wrong: Node, right: Node, certain: bool) {
        let board = self.site.board;
        let filters = self
            .ladder
            .taps
            .keys()
            .filter(|other| *other != pin)
            .filter_map(|other| self.site.node(other))
            .filter(|node| !self.ladder.taps.values().any(|tap| tap == node));
        let capacitors: Vec<Mention> = filters
            .flat_map(|node| &board[node].capacitors)
            .filter(|edge| edge.far == wrong)
            .flat_map(|edge| &edge.parts)
            .map(|part| board.mention(*part))
            .collect();
        let message = format!(
            "its {pin} pin is on the pack side of the FETs (net {}), not on the cell (net {})",
            board.name(wrong),
            board.name(right)
        );
        let moved = and_list(
            std::iter::once(format!("the chip's {pin} pin"))
                .chain(capacitors.iter().map(|part| part.designator.to_string())),
        );
        self.notes.fault(
            General::GroundSide,
            severity(certain),
            message,
            format!("move {moved} to {}", board.name(right)),
            capacitors,
        );
        if certain {
            (path.cell, path.pack, path.broken) = (Some(right), Some(wrong), true);
        }
    }

    /// Compares the chip's ground with the cell's real minus. `across` are the switch's nodes.
    fn ground_side(&mut self, path: &mut PowerPath, ground: Node, across: &[Node]) -> bool {
        let (board, pin) = (self.site.board, &self.site.pack.stack.ground);
        let own_fets = path.fet_parts();
        let hints_at_cell = |node: Node| {
            let texts = board
                .at(node, &[Kind::Connector, Kind::Battery])
                .map(|(part, _)| board.part(part).value.text.as_str())
                .chain([board.name(node)]);
            board[node].has(&[Kind::Battery])
                || texts
                    .map(str::to_uppercase)
                    .any(|text| text.contains("CELL") || text.contains("LIPO") || text == "B-")
        };
        match self.stack.and_then(|stack| stack.cell_minus(across)) {
            Some(minus) if board.near(minus, ground) => {
                self.notes.sound(General::GroundSide, format!("{pin} is on the cell's minus"))
            }
            Some(minus) if across.iter().any(|node| board.near(minus, *node)) => {
                self.on_pack_side(path, pin, ground, minus, true)
            }
            Some(minus)
                if board.shunts(minus, ground).is_some()
                    || (self.power.switch != Switch::Fuse && board.downstream(ground, &own_fets).contains(&minus)) => {}
            Some(minus) => {
                let message =
                    format!("{pin} is on {}, but the cell's minus is {}", board.name(ground), board.name(minus));
                self.notes.fault(
                    General::GroundSide,
                    Severity::Warning,
                    message,
                    format!("wire {pin} straight to the cell's minus"),
                    Vec::new(),
                );
            }
            None => {
                if let Some(cell) = across
                    .iter()
                    .find(|node| !board.near(**node, ground) && hints_at_cell(**node) && !hints_at_cell(ground))
                {
                    let measures_nothing = self.sensed.is_some_and(|sensed| sensed == ground);
                    self.on_pack_side(path, pin, ground, *cell, measures_nothing);
                }
            }
        }
        path.broken
    }

    fn internal(&mut self, path: &mut PowerPath, cell: Node) {
        let Some((pin, pack)) = self.power.sense.as_ref().and_then(|pin| Some((pin, self.site.node(pin)?))) else {
            return;
        };
        if self.site.board[pack].pins.iter().all(|(part, _)| *part == self.site.part) && pack != cell {
            return self.notes.fault(
                General::OpenInput,
                Severity::Error,
                format!("{pin} is open, so no load current passes through the chip"),
                format!("make {pin} the pack's minus"),
                Vec::new(),
            );
        }
        path.broken = self.bypass((cell, pack), "the FET inside is", &[], &[self.site.part])
            || self.ground_side(path, cell, &[pack]);
        if !path.broken {
            self.notes.sound(General::FetBypassed, "no other way leads from the cell to the pack");
            path.pack = Some(pack);
        }
    }

    fn external(&mut self, path: &mut PowerPath, cell: Node) {
        let board = self.site.board;
        let joined = |d: &Transistor, c: &Transistor| {
            [d.source, d.drain].iter().any(|a| [c.source, c.drain].iter().any(|b| board.near(*a, *b)))
        };
        // An output may also drive a small FET for a lamp, so the pair is the one that fits best.
        let pairs = path.discharge.fets.iter().flat_map(|d| path.charge.fets.iter().map(move |c| (*d, *c)));
        let pair =
            pairs.min_by_key(|(d, c)| (!board.near(d.drain, c.drain), !joined(d, c), !board.near(d.source, cell)));
        let Some((discharge, charge)) = pair else {
            let lone: Vec<Transistor> = path.fets().copied().collect();
            path.broken |= lone.iter().any(|fet| {
                self.bypass(
                    (fet.source, fet.drain),
                    &format!("{} is", board.part(fet.part).designator),
                    &[*fet],
                    &[fet.part],
                )
            });
            if self.power.switch == Switch::LowSide && !path.broken {
                self.ground_side(path, cell, &lone.iter().flat_map(|fet| [fet.source, fet.drain]).collect::<Vec<_>>());
            }
            return;
        };
        let in_path = |fet: &Transistor| {
            [discharge, charge].iter().any(|main| {
                [main.source, main.drain].iter().any(|end| *end == fet.source)
                    && fet.drain != fet.source
                    && board[fet.drain].transistors.len() > 1
                    || fet == main
                    || fet.drain == main.source
            })
        };
        path.discharge.fets.retain(in_path);
        path.charge.fets.retain(in_path);
        path.broken = self.pair_is_defeated(path, discharge, charge, cell)
            || self.pair_is_misplaced(path, discharge, charge, cell);
    }

    fn pair_is_defeated(&mut self, path: &mut PowerPath, d: Transistor, c: Transistor, cell: Node) -> bool {
        let board = self.site.board;
        let all: Vec<Transistor> = path.fets().copied().collect();
        if d.gate == c.gate {
            let message = format!("both outputs drive one gate net, {}", board.name(d.gate));
            self.notes.fault(
                General::GateDrive,
                Severity::Error,
                message,
                "give each output its own FET",
                mentions(board, &all),
            );
            return true;
        }
        let parts = path.fet_parts();
        let one = |direction: Direction, fet: Transistor| {
            format!("the {direction} FET {} is", board.part(fet.part).designator)
        };
        let common_source = !board.near(d.drain, c.drain) && board.near(d.source, c.source);
        let across = if common_source { (d.drain, c.drain) } else { (d.source, c.source) };
        // With one FET turned round, its source is the middle of the pair.
        let ends =
            if board.near(c.source, d.drain) && !board.near(c.drain, d.drain) { (d.source, c.drain) } else { across };
        if self.bypass(ends, "both FETs are", &all, &parts)
            || self.bypass((d.source, d.drain), &one(Direction::Discharge, d), &path.discharge.fets, &parts)
            || self.bypass((c.source, c.drain), &one(Direction::Charge, c), &path.charge.fets, &parts)
        {
            return true;
        }
        match [ends, (d.source, d.drain), (c.source, c.drain)].iter().find_map(|(a, b)| board.shunts(*a, *b)) {
            Some(unreadable) => {
                let parts: Vec<Mention> =
                    unreadable.iter().flat_map(|edge| &edge.parts).map(|part| board.mention(*part)).collect();
                self.notes.fault_in(
                    General::FetBypassed,
                    Severity::Warning,
                    format!("{} lies across the FETs, and its value is unreadable", names(&parts)),
                    "give it a value: a small one defeats the FETs",
                    parts,
                );
            }
            None => self.notes.sound(General::FetBypassed, "no link or shunt leads round the FETs"),
        }
        let stack = &self.site.pack.stack;
        if self.power.switch == Switch::LowSide {
            return self.ground_side(path, cell, &[d.source, c.source]);
        }
        if let Some(supply) = self
            .ladder
            .tap(&stack.supply)
            .filter(|supply| [d.source, c.source].contains(supply) && !board.near(*supply, cell))
        {
            self.on_pack_side(path, &stack.supply, supply, cell, true);
        }
        path.broken
    }

    fn pair_is_misplaced(&mut self, path: &mut PowerPath, d: Transistor, c: Transistor, cell: Node) -> bool {
        let board = self.site.board;
        let (all, certain) = (mentions(board, path.fets()), path.fets().all(|fet| !fet.guessed));
        let doubt =
            if certain { "" } else { "; the file does not name the FETs' pins, so the usual pinout was assumed" };
        let outputs = [&self.power.discharge, &self.power.charge].map(and_list);
        let at_cell = |node: Node| board.shunts(cell, node).is_some();
        let drains_joined = board.shunts(d.drain, c.drain).is_some();
        if at_cell(c.source) && !at_cell(d.source) && drains_joined {
            let proven = self.stack.is_some_and(|stack| stack.cell_minus(&[]).is_some());
            if self.power.switch == Switch::LowSide
                && !proven
                && self.sensed.is_some_and(|sensed| board.near(sensed, cell))
            {
                self.on_pack_side(path, &self.site.pack.stack.ground, cell, d.source, certain);
                return true;
            }
            let message = format!(
                "the gates are swapped: {} drives the FET on the cell side, and {} the one on the pack side",
                outputs[1], outputs[0]
            );
            let help =
                format!("wire {} to the gate of the FET whose source is on {}{doubt}", outputs[0], board.name(cell));
            self.notes.fault(General::GatesSwapped, severity(certain), message, help, all);
            return true;
        }
        let due = if self.power.switch == Switch::HighSide { Channel::P } else { Channel::N };
        let wrong_channel =
            mentions(board, path.fets().filter(|fet| fet.channel.is_some_and(|channel| channel != due)));
        if !wrong_channel.is_empty() {
            self.notes.fault_in(
                General::FetReversed,
                Severity::Error,
                format!("{} must be {due:?}-channel here", names(&wrong_channel)),
                format!("fit {due:?}-channel FETs"),
                wrong_channel,
            );
            return true;
        }
        let middle = if at_cell(d.source) { d.drain } else { d.source };
        let backwards =
            path.discharge.fets.iter().filter(|fet| at_cell(fet.drain)).chain(path.charge.fets.iter().filter(|fet| {
                board.near(fet.source, middle) && !at_cell(fet.drain) && !drains_joined
                    || (drains_joined && fet.drain == c.source)
            }));
        let backwards = mentions(board, backwards);
        if !backwards.is_empty() {
            let message = format!(
                "source and drain of {} are the wrong way round, so a body diode carries the current that should be blocked",
                names(&backwards)
            );
            let help = format!(
                "join the drains, with the discharge FET's source on {} and the charge FET's on the pack terminal{doubt}",
                board.name(cell)
            );
            self.notes.fault(General::FetReversed, severity(certain), message, help, backwards);
            return true;
        }
        let from_cell = at_cell(d.source) || board.downstream(cell, &path.fet_parts()).contains(&d.source);
        if !from_cell || !(drains_joined || at_cell(c.drain)) {
            let message = format!("{} do not lead from the cell to the pack as the datasheet draws them", names(&all));
            let help = format!(
                "the discharge FET's source belongs on {}, and its drain on the charge FET's drain{doubt}",
                board.name(cell)
            );
            self.notes.fault(General::Placement, Severity::Warning, message, help, all);
            return true;
        }
        path.pack = Some(c.source);
        self.notes.sound(General::GatesSwapped, format!("{} drives the FET on the cell side{doubt}", outputs[0]));
        self.notes.sound(General::FetReversed, "the FETs block in opposite directions");
        self.polarity_of_drive(path, &outputs[1]);
        false
    }

    fn polarity_of_drive(&mut self, path: &PowerPath, output: &str) {
        let board = self.site.board;
        if !self.power.charge_inverted {
            return;
        }
        if path.charge.drivers.is_empty() {
            let fets = mentions(board, &path.charge.fets);
            let message = format!(
                "{output} drives the gate of {} directly, so overcharge turns that FET on instead of off",
                names(&fets)
            );
            self.notes.fault(
                General::GateDrive,
                Severity::Error,
                message,
                format!("let {output} switch a transistor that shorts the FET's gate to its source"),
                fets,
            );
        } else {
            self.notes.sound(
                General::GateDrive,
                format!("{} inverts {output}", names(&mentions(board, &path.charge.drivers))),
            );
        }
    }
}
