//! What a review page draws of one protector: its circuit and its charts.

use crate::circuit::Designator;
use crate::quantity::{Quantity, Spread};

#[derive(Debug, Clone, Default)]
pub struct View {
    /// From the lowest cell's minus up: the datasheet's name and the board's.
    pub terminals: Vec<(String, String)>,
    /// From the top of the stack down.
    pub inputs: Vec<Input>,
    /// The other pins that are strapped or drive a fuse, each with what it is tied to.
    pub straps: Vec<Strap>,
    pub parts: Vec<Part>,
    pub path: Option<Path>,
    /// The design shows wiring; otherwise the drawing is the datasheet's.
    pub wired: bool,
    /// The terminals in the order in which to attach them, and where the datasheet says so.
    pub connect_order: Vec<String>,
    pub connect_source: Option<String>,
    /// The stated cell's cut-off and charge voltages.
    pub cell: Option<(Quantity, Quantity)>,
    pub bars: Vec<Bar>,
    pub curves: Vec<Curve>,
    pub planes: Vec<Plane>,
}

/// A pin that belongs on a terminal of the stack.
#[derive(Debug, Clone)]
pub struct Input {
    pub pin: String,
    /// The number of cells below its terminal.
    pub height: usize,
    /// It is tied to the pin below.
    pub unused: bool,
    pub fault: Option<InputFault>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum InputFault {
    Open,
    OnPackSide,
}

#[derive(Debug, Clone)]
pub struct Strap {
    pub pin: String,
    pub tied_to: String,
    pub faulty: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Resistor,
    Capacitor,
    Shunt,
    DischargeFet,
    ChargeFet,
    Driver,
}

#[derive(Debug, Clone)]
pub struct Part {
    pub role: String,
    pub shape: Shape,
    /// Empty for a part that is missing.
    pub designators: Vec<Designator>,
    pub value: String,
    /// A pin's name, or a description of the place.
    pub ends: [String; 2],
    /// It runs from its pin to that pin's own tap, gate or sense point.
    pub in_line: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Low,
    High,
    Inside,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sensing {
    BothFets,
    DischargeFet,
    Shunt,
}

#[derive(Debug, Clone)]
pub struct Path {
    pub side: Side,
    pub discharge: Option<String>,
    pub charge: Option<String>,
    pub sense: Option<String>,
    pub sense_from: Option<String>,
    pub sensing: Sensing,
    pub pack_net: Option<String>,
    pub swapped: bool,
    pub bypassed: bool,
}

/// A part's value against its limits.
#[derive(Debug, Clone)]
pub struct Bar {
    pub role: String,
    pub designators: Vec<Designator>,
    pub value: Quantity,
    pub limits: Spread,
    /// The limits are only recommended.
    pub soft: bool,
}

/// A delay as a function of one value.
#[derive(Debug, Clone)]
pub struct Curve {
    pub figure: String,
    pub input: String,
    pub samples: Vec<(Quantity, Spread)>,
    pub chosen: (Quantity, Quantity),
}

/// A rule on the product of a resistor and a capacitor.
#[derive(Debug, Clone)]
pub struct Plane {
    pub statement: String,
    pub resistor: Spread,
    pub capacitor: Spread,
    pub least: Quantity,
    /// The parts' values, and whether they pass.
    pub points: Vec<(Quantity, Quantity, bool)>,
}
