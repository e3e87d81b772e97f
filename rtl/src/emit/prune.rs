//! Takes out plain wiring, branches that a module's settings rule out, and logic that nothing reads.

use super::expression::{Expression, Kind, NetId};
use super::netlist::{Net, Netlist, Role, Statement, each_assignment, only};
use std::collections::BTreeSet;

pub(super) fn prune(netlist: &mut Netlist) {
    while simplify(netlist) {}
    mark_live(netlist);
    let nets = &netlist.nets;
    for section in &mut netlist.sections {
        section.statements = only(&section.statements, &|net| nets[net].live);
    }
    netlist.memories.retain(|memory| nets[memory.output.1].live);
}

/// What is known of each net.
struct Facts {
    /// The wiring or the constant that can stand in for it.
    stand_ins: Vec<Option<Expression>>,
    /// Every value that it can take, where that is known.
    values: Vec<Option<BTreeSet<u64>>>,
}

/// One round of simplifying. Returns whether it changed anything.
fn simplify(netlist: &mut Netlist) -> bool {
    let facts = Facts::of(netlist);
    let mut changed = false;
    for section in &mut netlist.sections {
        let needed = only(&section.statements, &|net| facts.stand_ins[net].is_none());
        let statements = facts.statements(&needed);
        changed |= statements != section.statements;
        section.statements = statements;
    }
    for net in &mut netlist.nets {
        if let Role::Register(clock) = &mut net.role {
            *clock = facts.expression(clock);
        }
    }
    for (_, input) in netlist.memories.iter_mut().flat_map(|m| &mut m.inputs) {
        *input = facts.expression(input);
    }
    changed
}

/// The values that each net can take, where constants and copies of such nets are all that it gets.
fn possible_values(netlist: &Netlist) -> Vec<Option<BTreeSet<u64>>> {
    let nets = &netlist.nets;
    let at_power_on = |net: &Net| match net.role {
        Role::Input => None,
        Role::Register(_) => Some(BTreeSet::from([0])),
        Role::Output | Role::Wire => Some(BTreeSet::new()),
    };
    let mut values: Vec<_> = nets.iter().map(at_power_on).collect();
    for memory in &netlist.memories {
        values[memory.output.1] = None;
    }
    let mut copies = Vec::new();
    for section in &netlist.sections {
        each_assignment(&section.statements, &mut vec![], &mut |net, value, _| {
            let whole = |net: NetId| nets[net].width == value.width;
            match (&mut values[net], &value.kind) {
                (Some(set), Kind::Constant(n, _)) if whole(net) => _ = set.insert(*n),
                (_, Kind::Net(source, _)) if whole(net) && whole(*source) => {
                    copies.push((net, *source));
                }
                (set, _) => *set = None,
            }
        });
    }
    let mut growing = true;
    while std::mem::take(&mut growing) {
        for &(net, source) in &copies {
            let both = values[net].as_ref().zip(values[source].as_ref());
            let union = both.map(|(own, copied)| own | copied);
            growing |= union != values[net];
            values[net] = union;
        }
    }
    // A wire that has been replaced is no longer assigned.
    let assigned = |set: Option<BTreeSet<u64>>| set.filter(|set| !set.is_empty());
    values.into_iter().map(assigned).collect()
}

impl Facts {
    fn of(netlist: &Netlist) -> Facts {
        let (nets, values) = (&netlist.nets, possible_values(netlist));
        let mut stand_ins = vec![None; nets.len()];
        for section in &netlist.sections {
            for net in section.targets() {
                if nets[net].role == Role::Wire {
                    let value = section.plain_value(net, nets[net].width);
                    stand_ins[net] = value.filter(Expression::is_wiring);
                }
            }
        }
        for (id, net) in nets.iter().enumerate() {
            let sole = values[id].as_ref().filter(|set| set.len() == 1);
            if net.role != Role::Output && stand_ins[id].is_none() {
                let value = sole.and_then(BTreeSet::first);
                stand_ins[id] = value.map(|&value| Expression::constant(net.width, value));
            }
        }
        Facts { stand_ins, values }
    }

    fn can_equal(&self, subject: &Expression, label: &Expression) -> bool {
        match (&subject.kind, label.value()) {
            (Kind::Constant(value, _), Some(label)) => *value == label,
            (Kind::Net(net, low), Some(label)) => self.values[*net].as_ref().is_none_or(|set| {
                let part = |value: &u64| Expression::constant(subject.width, value >> low).value();
                set.iter().any(|value| part(value) == Some(label))
            }),
            _ => true,
        }
    }

    fn expression(&self, expression: &Expression) -> Expression {
        match &expression.kind {
            Kind::Constant(..) => expression.clone(),
            Kind::Net(net, low) => match &self.stand_ins[*net] {
                Some(stand_in) => self.expression(&stand_in.slice(*low, expression.width)),
                None => expression.clone(),
            },
            Kind::Select(vector, index) => {
                Expression::select(self.expression(vector), self.expression(index))
            }
            Kind::Unary(operator, operand) => Expression::unary(operator, self.expression(operand)),
            Kind::Binary(left, test @ ("==" | "!="), right) if !self.can_equal(left, right) => {
                Expression::constant(1, (*test == "!=").into())
            }
            Kind::Binary(left, operator, right) => {
                Expression::binary(self.expression(left), operator, self.expression(right))
            }
            Kind::Concatenation(parts) => {
                Expression::concatenation(parts.iter().map(|p| self.expression(p)).collect())
            }
        }
    }

    fn statements(&self, statements: &[Statement]) -> Vec<Statement> {
        statements.iter().flat_map(|s| self.statement(s)).collect()
    }

    fn statement(&self, statement: &Statement) -> Vec<Statement> {
        vec![match statement {
            Statement::Assign(net, low, value) => {
                Statement::Assign(*net, *low, self.expression(value))
            }
            Statement::If(test, then, otherwise) => {
                let test = self.expression(test);
                match test.value() {
                    Some(0) => return self.statements(otherwise),
                    Some(_) => return self.statements(then),
                    None => Statement::If(test, self.statements(then), self.statements(otherwise)),
                }
            }
            Statement::Case(subject, arms, default) => {
                let subject = self.expression(subject);
                let arms: Vec<_> = (arms.iter())
                    .filter(|(label, _)| self.can_equal(&subject, label))
                    .map(|(label, body)| (label.clone(), self.statements(body)))
                    .collect();
                let default = self.statements(default);
                if subject.value().is_some() || arms.is_empty() {
                    return arms.into_iter().next().map_or(default, |(_, body)| body);
                }
                Statement::Case(subject, arms, default)
            }
        }]
    }
}

fn mark_live(netlist: &mut Netlist) {
    let mut sources = netlist.sources();
    for (net, clock) in netlist.clocks() {
        clock.each_net(&mut |id| sources[net].push(id));
    }
    let outputs = (0..netlist.nets.len()).filter(|&id| netlist.nets[id].role == Role::Output);
    let mut found = Vec::from_iter(outputs);
    while let Some(net) = found.pop() {
        if !std::mem::replace(&mut netlist.nets[net].live, true) {
            found.extend(&sources[net]);
        }
    }
}
