//! A netlist as Verilog-2005 text.

use super::expression::{Expression, Kind, NetId};
use super::netlist::{Memory, Netlist, Role, Section, Statement, only};
use std::collections::HashSet;

pub(super) fn print(name: &str, netlist: &Netlist) -> String {
    let mut printer = Printer {
        netlist,
        text: String::new(),
    };
    printer.declarations(name);
    for section in &netlist.sections {
        printer.section(section);
    }
    for memory in &netlist.memories {
        printer.instance(name, memory);
    }
    printer.line(0, "endmodule");
    for memory in &netlist.memories {
        printer.memory(name, memory);
    }
    printer.text
}

struct Printer<'a> {
    netlist: &'a Netlist,
    text: String,
}

fn range(width: usize) -> String {
    match width {
        1 => String::new(),
        _ => format!("[{}:0] ", width - 1),
    }
}

impl Printer<'_> {
    fn line(&mut self, depth: usize, line: &str) {
        self.text.extend(["  ".repeat(depth).as_str(), line, "\n"]);
    }

    fn list(&mut self, depth: usize, items: &[String]) {
        let separator = format!(",\n{}", "  ".repeat(depth));
        self.line(depth, &items.join(&separator));
    }

    fn declarations(&mut self, module: &str) {
        let nets = &self.netlist.nets;
        let mut procedural = HashSet::new();
        for section in &self.netlist.sections {
            let is_procedural = |&net: &NetId| section.plain_value(net, nets[net].width).is_none();
            let wires = section
                .targets()
                .into_iter()
                .filter(|&net| self.clock(net).is_none());
            procedural.extend(wires.filter(is_procedural));
        }
        let (mut ports, mut inner, mut names) = (Vec::new(), Vec::new(), HashSet::new());
        let mut zeros = Vec::new();
        for (id, net) in nets.iter().enumerate() {
            let kind = if procedural.contains(&id) {
                "reg"
            } else {
                "wire"
            };
            let sized = format!("{}{}", range(net.width), net.name);
            match net.role {
                Role::Input => ports.push(format!("input wire {sized}")),
                Role::Output => ports.push(format!("output {kind} {sized}")),
                _ if !net.live => continue,
                Role::Wire => inner.push(format!("{kind} {sized};")),
                Role::Register(_) => {
                    inner.push(format!("reg {sized};"));
                    zeros.push(format!("{} = {}'d0;", net.name, net.width));
                }
            }
            assert!(names.insert(&net.name), "two nets are named {}", net.name);
        }
        self.line(0, &format!("module {module} ("));
        self.list(1, &ports);
        self.line(0, ");");
        inner.iter().for_each(|line| self.line(1, line));
        // Recent Verilators warn of a value in the declaration, and older ones refuse the waiver.
        if !zeros.is_empty() {
            self.line(0, "\n  initial begin");
            zeros.iter().for_each(|line| self.line(2, line));
            self.line(1, "end");
        }
    }

    fn clock(&self, net: NetId) -> Option<&Expression> {
        match &self.netlist.nets[net].role {
            Role::Register(clock) => Some(clock),
            _ => None,
        }
    }

    fn section(&mut self, section: &Section) {
        if section.statements.is_empty() {
            return;
        }
        let title = if section.name.is_empty() {
            "top level"
        } else {
            &section.name
        };
        self.line(0, &format!("\n  // ---- {title}"));
        let mut clocks = Vec::new();
        for id in section.targets() {
            let net = &self.netlist.nets[id];
            if let Some(clock) = self.clock(id) {
                if !clocks.contains(clock) {
                    clocks.push(clock.clone());
                }
            } else if let Some(value) = section.plain_value(id, net.width) {
                let value = self.expression(&value);
                self.line(1, &format!("assign {} = {value};", net.name));
            } else {
                self.block(1, "always @*", &only(&section.statements, &|net| net == id));
            }
        }
        for clock in clocks {
            let statements = only(&section.statements, &|net| self.clock(net) == Some(&clock));
            let head = format!("always @(posedge {})", self.expression(&clock));
            self.block(1, &head, &statements);
        }
    }

    fn block(&mut self, depth: usize, head: &str, body: &[Statement]) {
        self.line(depth, &format!("{head} begin"));
        body.iter().for_each(|line| self.statement(depth + 1, line));
        self.line(depth, "end");
    }

    fn statement(&mut self, depth: usize, statement: &Statement) {
        match statement {
            Statement::Assign(net, low, value) => {
                let target = self.bits(*net, *low, value.width);
                let sign = if self.clock(*net).is_some() {
                    "<="
                } else {
                    "="
                };
                self.line(
                    depth,
                    &format!("{target} {sign} {};", self.expression(value)),
                );
            }
            Statement::If(test, then, otherwise) => self.branch(depth, "if", test, then, otherwise),
            Statement::Case(subject, arms, default) => {
                self.line(depth, &format!("case ({})", self.expression(subject)));
                for (label, body) in arms {
                    self.block(depth + 1, &format!("{}:", self.expression(label)), body);
                }
                if !default.is_empty() {
                    self.block(depth + 1, "default:", default);
                } else if arms.len() < 1 << subject.width {
                    self.line(depth + 1, "default: ;");
                }
                self.line(depth, "endcase");
            }
        }
    }

    fn branch(
        &mut self,
        depth: usize,
        keyword: &str,
        test: &Expression,
        then: &[Statement],
        otherwise: &[Statement],
    ) {
        self.block(
            depth,
            &format!("{keyword} ({})", self.expression(test)),
            then,
        );
        match otherwise {
            [] => {}
            [Statement::If(test, then, rest)] => self.branch(depth, "else if", test, then, rest),
            _ => self.block(depth, "else", otherwise),
        }
    }

    fn bits(&self, net: NetId, low: usize, width: usize) -> String {
        let net = &self.netlist.nets[net];
        match width {
            _ if width == net.width => net.name.clone(),
            1 => format!("{}[{low}]", net.name),
            _ => format!("{}[{}:{low}]", net.name, low + width - 1),
        }
    }

    fn operand(&self, expression: &Expression) -> String {
        match expression.kind {
            Kind::Binary(..) | Kind::Unary("&" | "|" | "^", _) => {
                format!("({})", self.expression(expression))
            }
            _ => self.expression(expression),
        }
    }

    fn expression(&self, expression: &Expression) -> String {
        let width = expression.width;
        match &expression.kind {
            Kind::Constant(value, None) => format!("{width}'d{value}"),
            Kind::Constant(value, Some(name)) => format!("{width}'d{value} /* {name} */"),
            Kind::Net(net, low) => self.bits(*net, *low, width),
            Kind::Select(vector, index) => {
                format!("{}[{}]", self.expression(vector), self.expression(index))
            }
            Kind::Unary(operator, operand) => match operand.kind {
                Kind::Unary(..) => format!("{operator}({})", self.expression(operand)),
                _ => format!("{operator}{}", self.operand(operand)),
            },
            Kind::Binary(left, operator, right) => {
                let left = match left.kind {
                    Kind::Binary(_, same @ ("&&" | "||"), _) if same == *operator => {
                        self.expression(left)
                    }
                    _ => self.operand(left),
                };
                format!("{left} {operator} {}", self.operand(right))
            }
            Kind::Concatenation(parts) => {
                let parts: Vec<_> = parts.iter().rev().map(|p| self.expression(p)).collect();
                format!("{{{}}}", parts.join(", "))
            }
        }
    }

    fn instance(&mut self, top: &str, memory: &Memory) {
        let (port, data) = &memory.output;
        let connections: Vec<String> = (memory.inputs.iter())
            .map(|(port, value)| format!(".{port}({})", self.expression(value)))
            .chain([format!(".{port}({})", self.netlist.nets[*data].name)])
            .collect();
        self.line(0, &format!("\n  {top}_{0} {0} (", memory.name));
        self.list(2, &connections);
        self.line(1, ");");
    }

    fn memory(&mut self, top: &str, memory: &Memory) {
        let (port, data) = &memory.output;
        let data = range(self.netlist.nets[*data].width);
        let ports: Vec<String> = (memory.inputs.iter())
            .map(|(port, value)| format!("input wire {}{port}", range(value.width)))
            .chain([format!("output reg {data}{port}")])
            .collect();
        self.line(0, &format!("\nmodule {top}_{} (", memory.name));
        self.list(1, &ports);
        self.line(0, ");");
        memory.code.lines().for_each(|line| self.line(1, line));
        self.line(0, "endmodule");
    }
}
