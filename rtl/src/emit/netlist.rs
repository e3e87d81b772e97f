//! A design with its hierarchy taken out: nets, and each block's statements about them.

use super::expression::{Expression, NetId};

const MEMORY_CLOCK: &str = "clock";

#[derive(Default)]
pub(super) struct Netlist {
    pub nets: Vec<Net>,
    pub sections: Vec<Section>,
    pub memories: Vec<Memory>,
}

pub(super) struct Net {
    pub name: String,
    pub width: usize,
    pub role: Role,
    /// Whether an output depends on it.
    pub live: bool,
}

#[derive(Clone, PartialEq)]
pub(super) enum Role {
    Input,
    Output,
    Wire,
    /// Flip-flops, with their clock.
    Register(Expression),
}

/// The `update` of one block.
pub(super) struct Section {
    pub name: String,
    pub statements: Vec<Statement>,
}

/// A block that brings its own Verilog.
pub(super) struct Memory {
    pub name: String,
    pub code: String,
    pub inputs: Vec<(String, Expression)>,
    pub output: (String, NetId),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Statement {
    /// A net, the lowest bit assigned, and the value.
    Assign(NetId, usize, Expression),
    If(Expression, Vec<Statement>, Vec<Statement>),
    /// The subject, the labelled arms, and the default.
    Case(Expression, Vec<Arm>, Vec<Statement>),
}

pub(super) type Arm = (Expression, Vec<Statement>);

/// The assignments to the `wanted` nets, inside the conditions that lead to them.
pub(super) fn only(statements: &[Statement], wanted: &dyn Fn(NetId) -> bool) -> Vec<Statement> {
    let keep = |statement: &Statement| match statement {
        Statement::Assign(net, ..) => wanted(*net).then(|| statement.clone()),
        Statement::If(test, then, otherwise) => {
            let (then, otherwise) = (only(then, wanted), only(otherwise, wanted));
            let any = !then.is_empty() || !otherwise.is_empty();
            any.then(|| Statement::If(test.clone(), then, otherwise))
        }
        Statement::Case(subject, arms, default) => {
            let default = only(default, wanted);
            let arms: Vec<Arm> = (arms.iter())
                .map(|(label, body)| (label.clone(), only(body, wanted)))
                .filter(|(_, body)| !body.is_empty() || !default.is_empty())
                .collect();
            let any = !arms.is_empty() || !default.is_empty();
            any.then(|| Statement::Case(subject.clone(), arms, default))
        }
    };
    statements.iter().filter_map(keep).collect()
}

/// Visits every assignment: its net, its value, and the conditions around it.
pub(super) fn each_assignment<'a>(
    statements: &'a [Statement],
    conditions: &mut Vec<&'a Expression>,
    visit: &mut impl FnMut(NetId, &'a Expression, &[&'a Expression]),
) {
    for statement in statements {
        let (condition, bodies): (_, Vec<_>) = match statement {
            Statement::Assign(net, _, value) => {
                visit(*net, value, conditions);
                continue;
            }
            Statement::If(test, then, otherwise) => (test, vec![then, otherwise]),
            Statement::Case(subject, arms, default) => {
                let bodies = arms.iter().map(|(_, body)| body);
                (subject, bodies.chain([default]).collect())
            }
        };
        conditions.push(condition);
        for body in bodies {
            each_assignment(body, conditions, visit);
        }
        conditions.pop();
    }
}

impl Netlist {
    /// For each net, those that its value is made from. Clocks are not among them.
    pub fn sources(&self) -> Vec<Vec<NetId>> {
        let mut sources = vec![Vec::new(); self.nets.len()];
        let mut depend = |net: NetId, on: &Expression| on.each_net(&mut |id| sources[net].push(id));
        for section in &self.sections {
            each_assignment(
                &section.statements,
                &mut vec![],
                &mut |net, value, tests| {
                    tests.iter().chain([&value]).for_each(|on| depend(net, on));
                },
            );
        }
        for memory in &self.memories {
            let inputs = memory.inputs.iter().filter(|it| it.0 != MEMORY_CLOCK);
            inputs.for_each(|(_, input)| depend(memory.output.1, input));
        }
        sources
    }

    /// Each register and each memory's output, with its clock.
    pub fn clocks(&self) -> impl Iterator<Item = (NetId, &Expression)> {
        let nets = self.nets.iter().enumerate();
        let registers = nets.filter_map(|(id, net)| match &net.role {
            Role::Register(clock) => Some((id, clock)),
            _ => None,
        });
        registers.chain(self.memories.iter().filter_map(|memory| {
            let (_, clock) = memory.inputs.iter().find(|it| it.0 == MEMORY_CLOCK)?;
            Some((memory.output.1, clock))
        }))
    }
}

impl Section {
    /// The nets that it drives, in the order of their first assignment.
    pub fn targets(&self) -> Vec<NetId> {
        let mut targets = Vec::new();
        each_assignment(&self.statements, &mut Vec::new(), &mut |net, _, _| {
            if !targets.contains(&net) {
                targets.push(net);
            }
        });
        targets
    }

    /// A wire's value as one expression, if no condition bears on it.
    pub fn plain_value(&self, net: NetId, width: usize) -> Option<Expression> {
        let mut value = Some(Expression::constant(width, 0));
        for statement in only(&self.statements, &|target| target == net) {
            value = match statement {
                Statement::Assign(_, _, whole) if whole.width == width => Some(whole),
                Statement::Assign(_, low, part) => value.map(|old| {
                    let high = low + part.width;
                    let below = (low > 0).then(|| old.slice(0, low));
                    let above = (high < width).then(|| old.slice(high, width - high));
                    let parts = below.into_iter().chain([part]).chain(above);
                    Expression::concatenation(parts.collect())
                }),
                _ => None,
            };
        }
        value
    }
}
