//! Traces each input to its cell tap, and counts the cells.

use indexmap::IndexMap;

use super::board::Node;
use super::notes::{Notes, severity};
use super::site::Site;
use crate::circuit::{Kind, PartId};
use crate::pack::{End, PinName};
use crate::protector::Mention;
use crate::quantity::Dimension;
use crate::rule::{General, Severity};
use crate::words::{and_list, counted, or_list};

pub struct Ladder {
    /// The tap of each pin of the stack that reaches one.
    pub taps: IndexMap<PinName, Node>,
    pub unused: Vec<PinName>,
    pub cells: usize,
    /// The inputs in use, bottom cell first.
    pub used: Vec<PinName>,
    /// The inputs that are tied to the one below, whether or not the datasheet allows it.
    tied: Vec<PinName>,
}

/// How sure it is that a node is a terminal of a cell.
fn evidence(site: &Site<'_>, node: Node, own_fets: &[PartId]) -> u8 {
    let board = site.board;
    if board[node].has(&[Kind::Battery]) {
        3
    } else if board.downstream(node, own_fets).into_iter().any(|node| board[node].is_terminal()) {
        2
    } else {
        u8::from(board[node].has(&[Kind::Fuse, Kind::Inductor]))
    }
}

struct Tracer<'s> {
    site: &'s Site<'s>,
    own_fets: &'s [PartId],
    /// Nodes that no cell's plus can be: the ground, and the far side of the FETs.
    returns: Vec<Node>,
}

impl Tracer<'_> {
    fn expects_resistor(&self, pin: &PinName) -> bool {
        let mut ends = self
            .site
            .pack
            .roles
            .values()
            .filter(|role| role.dimension == Dimension::Resistance)
            .flat_map(|role| role.ends());
        ends.any(|ends| matches!(ends, [End::Pin(own), End::TapOf(_)] if own == pin))
    }

    /// The best tap behind the resistors at a node, with its evidence.
    fn behind_resistors(&self, node: Node) -> Option<(Node, u8)> {
        let (site, board) = (self.site, self.site.board);
        let chains = board.chains(node, Dimension::Resistance);
        let is_own = |node: Node| site.pins_at(node).next().is_some();
        let ranked = chains.iter().enumerate().filter_map(|(index, chain)| {
            let far = &board[chain.end];
            // A tap that has only two resistors looks like the middle of a chain between two pins.
            let ends_at_chip = chains[index..]
                .iter()
                .find(|longer| longer.complete)
                .is_some_and(|longer| is_own(longer.end) && !board[longer.end].is_terminal());
            let evidence = evidence(site, chain.end, self.own_fets);
            let fed = evidence > 0 || far.has(&[Kind::Diode, Kind::Transistor, Kind::Switch]);
            let only_gates = !far.transistors.is_empty()
                && far.transistors.iter().all(|fet| fet.gate == chain.end)
                && !far.is_terminal();
            let possible =
                (chain.complete || ends_at_chip) && far.pins.len() > 1 && !only_gates && (fed || !is_own(chain.end));
            let rank = (!self.returns.contains(&chain.end), evidence == 3, evidence > 0, !is_own(chain.end));
            possible.then_some((rank, chain.weight(), chain.end, evidence))
        });
        ranked.max_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1))).map(|(_, _, end, evidence)| (end, evidence))
    }

    fn tap(&self, pin: &PinName) -> Option<Node> {
        let (site, board) = (self.site, self.site.board);
        let node = site.node(pin).filter(|node| board[*node].pins.iter().any(|(part, _)| *part != site.part))?;
        let is_ground = *pin == site.pack.stack.ground;
        if is_ground
            && (!self.expects_resistor(pin)
                || board[node].transistors.iter().any(|fet| self.own_fets.contains(&fet.part)))
        {
            return Some(node);
        }
        let own = evidence(site, node, self.own_fets);
        let at_bottom = site.pack.stack.height_of(pin, &[]) == Some(0);
        match self.behind_resistors(node) {
            _ if own > 0 && !self.expects_resistor(pin) => Some(node),
            // A resistor to ground beside a direct connection is a load, not a filter.
            Some((tap, _)) if own > 0 && !at_bottom && self.returns.contains(&tap) => Some(node),
            Some((tap, evidence)) if own == 0 || evidence > own => Some(tap),
            _ if own > 0
                || board[node].has(&[Kind::TestPoint])
                    && board[node].resistors.is_empty()
                    && board[node].capacitors.is_empty() =>
            {
                Some(node)
            }
            _ => self.fed_through_a_part(node).or(Some(node).filter(|_| is_ground)),
        }
    }

    /// A diode, a switch or a FET may sit between a pin and its resistor or tap.
    fn fed_through_a_part(&self, node: Node) -> Option<Node> {
        let board = self.site.board;
        let beyond = board
            .at(node, &[Kind::Diode, Kind::Switch])
            .flat_map(|(part, _)| board.nodes_of(part))
            .chain(board.downstream(node, self.own_fets));
        let mut feeds = beyond.filter(|far| !self.returns.contains(far) && self.site.pins_at(*far).next().is_none());
        feeds.next().map(|far| {
            if board[far].is_terminal() { far } else { self.behind_resistors(far).map_or(far, |(tap, _)| tap) }
        })
    }
}

impl Ladder {
    pub fn trace(site: &Site<'_>, own_fets: &[PartId], stated: Option<usize>) -> Self {
        let stack = &site.pack.stack;
        let mut tracer = Tracer { site, own_fets, returns: Vec::new() };
        let mut taps = IndexMap::new();
        taps.extend(tracer.tap(&stack.ground).map(|tap| (stack.ground.clone(), tap)));
        tracer.returns.extend(taps.values().copied().chain(site.node(&stack.ground)));
        if site.pack.switch() == Some(crate::pack::Switch::LowSide) {
            tracer.returns.extend(own_fets.iter().flat_map(|fet| site.board.nodes_of(*fet)));
        }
        for pin in stack.inputs.iter().chain([&stack.supply]).chain(stack.also.iter().map(|(pin, _)| pin)) {
            let shared = taps.iter().find(|(other, _)| site.node(other) == site.node(pin)).map(|(_, tap)| *tap);
            taps.extend(shared.or_else(|| tracer.tap(pin)).map(|tap| (pin.clone(), tap)));
        }

        let floor: Vec<&Node> =
            taps.iter().filter(|(pin, _)| stack.height_of(pin, &[]) == Some(0)).map(|(_, tap)| tap).collect();
        let is_tied = |(index, pin): &(usize, &PinName)| {
            taps.get(*pin).is_some_and(|tap| match index.checked_sub(1) {
                Some(below) => taps.get(&stack.inputs[below]) == Some(tap),
                None => floor.contains(&tap),
            })
        };
        let tied: Vec<PinName> = stack.inputs.iter().enumerate().filter(is_tied).map(|(_, pin)| pin.clone()).collect();
        // An open input could be either; a part drawn on it suggests that it was meant to be used.
        let bare = |pin: &PinName| site.node(pin).is_none_or(|node| site.board[node].pins.len() == 1);
        let misfits = |(cells, unused): &(&usize, &Vec<PinName>)| {
            let (traced, open): (Vec<_>, Vec<_>) = stack.inputs.iter().partition(|pin| taps.contains_key(*pin));
            let count = traced.len() - tied.len();
            let beyond = count.saturating_sub(**cells) + cells.saturating_sub(count + open.len());
            let misplaced = traced.iter().filter(|pin| tied.contains(pin) != unused.contains(pin)).count();
            (
                beyond,
                misplaced,
                stated != Some(**cells),
                open.iter().filter(|pin| bare(pin) != unused.contains(pin)).count(),
            )
        };
        let (cells, layout) = stack
            .layouts
            .iter()
            .min_by_key(misfits)
            .map(|(cells, unused)| (*cells, unused.clone()))
            .unwrap_or_default();
        let unused = if tied.len() == layout.len() { tied.clone() } else { layout };
        let used = stack.inputs.iter().filter(|pin| !unused.contains(pin)).cloned().collect();
        Self { taps, unused, cells, used, tied }
    }

    pub fn tap(&self, pin: &PinName) -> Option<Node> {
        self.taps.get(pin).copied()
    }

    /// The cell terminals from the lowest minus up; `None` where a pin is open.
    pub fn terminals(&self, site: &Site<'_>) -> Vec<Option<Node>> {
        let stack = &site.pack.stack;
        let floor = stack.also.iter().find(|(_, shared)| *shared == stack.ground).and_then(|(pin, _)| self.tap(pin));
        std::iter::once(floor.or(self.tap(&stack.ground))).chain(self.used.iter().map(|pin| self.tap(pin))).collect()
    }

    /// The resistors between a pin and its tap.
    pub fn leads(&self, site: &Site<'_>, pin: &PinName) -> Vec<Mention> {
        let chains = site.node(pin).map(|node| site.board.chains(node, Dimension::Resistance)).unwrap_or_default();
        let lead = chains.iter().find(|chain| Some(chain.end) == self.tap(pin));
        lead.into_iter().flat_map(|chain| chain.parts()).map(|part| site.board.mention(part)).collect()
    }

    /// The pins of the stack that reach no tap.
    pub fn open<'s>(&self, site: &Site<'s>) -> Vec<&'s PinName> {
        let stack = &site.pack.stack;
        let pins = [&stack.ground, &stack.supply]
            .into_iter()
            .chain(&stack.inputs)
            .chain(stack.also.iter().map(|(pin, _)| pin));
        crate::words::distinct(pins.filter(|pin| !self.taps.contains_key(*pin)))
    }

    /// Reports open and wrongly tied inputs, and tells whether the taps are worth putting in order.
    pub fn observe(&self, site: &Site<'_>, notes: &mut Notes) -> bool {
        let stack = &site.pack.stack;
        let open = self.open(site);
        if !open.is_empty() {
            let unfitted = open
                .iter()
                .filter_map(|pin| site.node(pin))
                .flat_map(|node| site.board.unfitted_at(node, Kind::Resistor))
                .collect();
            let message = format!("{} {} no cell", and_list(&open), if open.len() == 1 { "reaches" } else { "reach" });
            let spare = open.iter().any(|pin| self.unused.contains(pin));
            let help = format!(
                "wire each input to its tap through a fitted resistor{}",
                if spare { ", and tie each unused one to the input below" } else { "" }
            );
            notes.fault(General::OpenInput, Severity::Error, message, help, unfitted);
            return false;
        }
        notes.sound(General::OpenInput, "every input reaches a tap");
        let (wired, layout) =
            (stack.inputs.len() - self.tied.len(), stack.layouts.get(&self.cells).cloned().unwrap_or_default());
        if wired != self.cells {
            let odd = self.tied.iter().filter(|pin| !layout.contains(pin));
            let message = match and_list(odd.clone()) {
                tied if wired < self.cells => format!(
                    "{tied} is on the same tap as the pin below, so the inputs watch {}",
                    counted(wired, "cell")
                ),
                _ => format!("the inputs reach {wired} different taps"),
            };
            let help = format!(
                "the {} takes {} cells: give each its own input",
                site.pack.name,
                or_list(site.pack.cell_counts())
            );
            notes.fault(
                General::CellCount,
                Severity::Error,
                message,
                help,
                odd.flat_map(|pin| self.leads(site, pin)).collect(),
            );
            return false;
        }
        if self.tied.iter().any(|pin| !layout.contains(pin)) {
            let message = format!(
                "with {} cells the unused inputs are {}, but this board leaves out {}",
                self.cells,
                and_list(&layout),
                and_list(&self.tied)
            );
            let leads = self.tied.iter().flat_map(|pin| self.leads(site, pin)).collect();
            let strapped = site.pack.straps().any(|strap| strap.counts_cells);
            notes.fault(
                General::UnusedInputs,
                severity(!stack.inferred || strapped),
                message,
                format!("tie {} to the input below, or wire the missing cell", and_list(&layout)),
                leads,
            );
        } else if !layout.is_empty() {
            notes.sound(General::UnusedInputs, format!("{} tied off", and_list(&layout)));
        }
        true
    }
}
