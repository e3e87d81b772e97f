//! From rust-hdl's blocks and syntax trees to a netlist.

use super::Names;
use super::expression::{Expression, Kind, NetId, is_comparison};
use super::netlist::{Memory, Net, Netlist, Role, Section, Statement, each_assignment};
use rust_hdl::core::ast::{
    VerilogBlockOrConditional as Else, VerilogExpression as Source, VerilogOp, VerilogOpUnary,
    VerilogStatement,
};
use rust_hdl::prelude::*;
use std::collections::{HashMap, HashSet};

pub(super) fn lower(top: &dyn Block, names: &Names) -> Netlist {
    let mut lowering = Lowering::default();
    for &(name, value) in names {
        let earlier = lowering.constants.insert(name.into(), value);
        assert!(
            earlier.is_none_or(|old| old == value),
            "two values of {name}"
        );
    }
    top.accept("", &mut lowering);
    lowering.netlist.sections.reverse();
    lowering.netlist
}

#[derive(Default)]
struct Lowering {
    netlist: Netlist,
    path: Vec<String>,
    /// For each open block, its signals and its children's, by rust-hdl's names for them.
    scopes: Vec<HashMap<String, Expression>>,
    /// The innermost block's own signals.
    atoms: Vec<(String, AtomKind)>,
    interface: Option<String>,
    constants: HashMap<String, u64>,
}

fn literal(literal: &VerilogLiteral) -> u64 {
    let text = format!("{literal:x}");
    let digits = text.split_once('h').map_or("", |(_, digits)| digits);
    u64::from_str_radix(digits, 16).expect("nothing is wider than 64 bits")
}

fn net_of(expression: &Expression) -> NetId {
    match expression.kind {
        Kind::Net(net, _) => net,
        _ => panic!("{expression:?} cannot be assigned"),
    }
}

impl Probe for Lowering {
    fn visit_start_scope(&mut self, name: &str, _: &dyn Block) {
        self.path.push(name.into());
        self.scopes.push(HashMap::new());
        self.atoms.clear();
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        self.interface = Some(name.into());
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        self.interface = None;
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        self.learn_variants(&atom.descriptor());
        let (width, depth) = (atom.bits(), self.scopes.len());
        let kind = if atom.kind() == AtomKind::Constant {
            Kind::Constant(literal(&atom.verilog()), Some(name.into()))
        } else {
            let role = match (depth, atom.kind()) {
                (1, AtomKind::InputParameter) => Role::Input,
                (1, AtomKind::OutputParameter) => Role::Output,
                _ => Role::Wire,
            };
            self.netlist.nets.push(Net {
                name: [&self.path[1..], self.interface.as_slice(), &[name.into()]]
                    .concat()
                    .join("_"),
                width,
                role,
                live: false,
            });
            Kind::Net(self.netlist.nets.len() - 1, 0)
        };
        let signal = Expression::new(width, kind);
        if depth > 1 && atom.kind().is_parameter() {
            // A parent reaches an interface's signals through `Deref`, and so without its name.
            let outer = format!("{}${name}", self.path[depth - 1]);
            self.scopes[depth - 2].insert(outer, signal.clone());
        }
        let inner = (self.interface.as_ref()).map_or(name.into(), |io| format!("{io}${name}"));
        self.scopes[depth - 1].insert(inner, signal);
        self.atoms.push((name.into(), atom.kind()));
    }

    fn visit_end_scope(&mut self, _: &str, block: &dyn Block) {
        let name = self.path[1..].join("_");
        match block.hdl() {
            Verilog::Combinatorial(code) => {
                let statements = self.statements(&code);
                self.check_order(&statements);
                self.netlist.sections.push(Section { name, statements });
            }
            Verilog::Custom(_) if block.timing().iter().any(|t| t.name == "dff") => {
                self.add_register(name);
            }
            Verilog::Custom(code) => self.add_memory(name, code),
            _ => panic!("{name} has no hardware description"),
        }
        self.path.pop();
        self.scopes.pop();
    }
}

impl Lowering {
    fn learn_variants(&mut self, descriptor: &TypeDescriptor) {
        match &descriptor.kind {
            TypeKind::Enum(variants) => {
                for (value, variant) in (0..).zip(variants) {
                    let earlier = self.constants.insert(variant.replace("::", "$"), value);
                    assert!(earlier.is_none_or(|old| old == value), "two of {variant}");
                }
            }
            TypeKind::Composite(fields) => fields.iter().for_each(|f| self.learn_variants(&f.kind)),
            _ => {}
        }
    }

    fn signal(&self, name: &str) -> Option<&Expression> {
        self.scopes.last()?.get(name.trim_end_matches("$next"))
    }

    fn own(&self, name: &str) -> Expression {
        self.signal(name).expect("a primitive's port").clone()
    }

    /// A flip-flop's `d` and `q` become one net, assigned at the clock's edge.
    fn add_register(&mut self, name: String) {
        let (q, clock) = (self.own("q"), self.own("clock"));
        let net = &mut self.netlist.nets[net_of(&q)];
        (net.name, net.role) = (name, Role::Register(clock));
        let depth = self.scopes.len();
        self.scopes[depth - 2].insert(format!("{}$d", self.path[depth - 1]), q);
    }

    fn add_memory(&mut self, name: String, code: String) {
        let ports = |wanted| {
            let atoms = self.atoms.iter().filter(move |(_, kind)| *kind == wanted);
            atoms.map(|(port, _)| (port.clone(), self.own(port)))
        };
        let inputs = ports(AtomKind::InputParameter).collect();
        let (port, data) = (ports(AtomKind::OutputParameter).next()).expect("a read port");
        self.netlist.memories.push(Memory {
            name,
            code,
            inputs,
            output: (port, net_of(&data)),
        });
    }

    /// Each wire is printed apart, so whoever reads one gets its last value. Rust must agree.
    fn check_order(&self, statements: &[Statement]) {
        let mut read = HashSet::new();
        each_assignment(statements, &mut Vec::new(), &mut |id, value, conditions| {
            for expression in conditions.iter().chain([&value]) {
                expression.each_net(&mut |net| _ = read.insert(net));
            }
            let net = &self.netlist.nets[id];
            let in_order = matches!(net.role, Role::Register(_)) || !read.contains(&id);
            assert!(in_order, "{} is assigned after it is read", net.name);
        });
    }

    fn statements(&self, code: &[VerilogStatement]) -> Vec<Statement> {
        code.iter().flat_map(|line| self.statement(line)).collect()
    }

    fn statement(&self, statement: &VerilogStatement) -> Vec<Statement> {
        vec![match statement {
            VerilogStatement::Assignment(target, value) => {
                let target = self.expression(target, None);
                let value = self.expression(value, Some(target.width));
                if value == target {
                    // `dff_setup!` says that a register holds, which a clocked block implies.
                    return Vec::new();
                }
                Statement::Assign(net_of(&target), 0, value)
            }
            VerilogStatement::SliceAssignment {
                base,
                width,
                offset,
                replacement,
            } => Statement::Assign(
                net_of(&self.expression(base, None)),
                self.offset(offset),
                self.expression(replacement, Some(*width)),
            ),
            VerilogStatement::If(branch) => Statement::If(
                self.expression(&branch.test, Some(1)),
                self.statements(&branch.then),
                match &branch.otherwise {
                    Else::Block(code) => self.statements(code),
                    Else::Conditional(next) => self.statement(next),
                    Else::None => Vec::new(),
                },
            ),
            VerilogStatement::Match(choice) => {
                let subject = self.expression(&choice.test, None);
                let (mut arms, mut default) = (Vec::new(), Vec::new());
                for case in &choice.cases {
                    let body = self.statements(&case.block);
                    match (case.condition.as_str(), case.condition.parse()) {
                        ("default", _) => default = body,
                        (_, Ok(n)) => arms.push((Expression::constant(subject.width, n), body)),
                        (name, _) => arms.push((self.named(name, subject.width), body)),
                    }
                }
                Statement::Case(subject, arms, default)
            }
            VerilogStatement::Macro(code) => return self.statements(code),
            other => panic!("{other:?} is not supported"),
        }]
    }

    fn offset(&self, source: &Source) -> usize {
        let offset = self.expression(source, None).value();
        offset.expect("a slice has a fixed place") as usize
    }

    fn named(&self, name: &str, width: usize) -> Expression {
        let value = self.constants.get(name);
        let value = *value.unwrap_or_else(|| panic!("{name} is unknown in {:?}", self.path));
        assert!(
            value >> (width - 1) <= 1,
            "{name} does not fit {width} bits"
        );
        Expression::new(width, Kind::Constant(value, Some(name.replace('$', "::"))))
    }

    /// Whether an expression takes its width from its surroundings, as a number does.
    fn is_unsized(&self, source: &Source) -> bool {
        match source {
            Source::Literal(_) => true,
            Source::Signal(name) => self.signal(name).is_none(),
            Source::Paren(inner) | Source::Unary(VerilogOpUnary::Not, inner) => {
                self.is_unsized(inner)
            }
            Source::Binary(left, _, right) => self.is_unsized(left) && self.is_unsized(right),
            _ => false,
        }
    }

    fn expression(&self, source: &Source, context: Option<usize>) -> Expression {
        let width = context.unwrap_or(u32::BITS as usize);
        let lowered = match source {
            Source::Signal(name) => match self.signal(name) {
                Some(signal) => signal.clone(),
                None => self.named(name, width),
            },
            Source::Literal(value) => Expression::constant(width, literal(value)),
            Source::Paren(inner) => self.expression(inner, context),
            Source::Cast(inner, width) => self.expression(inner, None).resized(*width),
            Source::Slice(base, width, offset) => {
                (self.expression(base, None)).slice(self.offset(offset), *width)
            }
            Source::Index(base, index) => {
                Expression::select(self.expression(base, None), self.expression(index, None))
            }
            Source::Unary(operator, operand) => {
                let (symbol, context) = match operator {
                    VerilogOpUnary::Not => ("~", context),
                    VerilogOpUnary::All => ("&", None),
                    VerilogOpUnary::Any => ("|", None),
                    VerilogOpUnary::Xor => ("^", None),
                    VerilogOpUnary::Neg => panic!("nothing is signed"),
                };
                Expression::unary(symbol, self.expression(operand, context))
            }
            Source::Binary(left, operator, right) => self.binary(left, operator, right, context),
            other => panic!("{other:?} is not supported"),
        };
        // Only `Bits + bool` has an operand narrower than its context.
        let width = context.unwrap_or(lowered.width);
        lowered.resized(width)
    }

    fn binary(
        &self,
        left: &Source,
        operator: &VerilogOp,
        right: &Source,
        context: Option<usize>,
    ) -> Expression {
        let symbol = symbol(operator);
        let context = context.filter(|_| !is_comparison(symbol));
        let (left, right) = if matches!(symbol, "<<" | ">>") {
            (self.expression(left, context), self.expression(right, None))
        } else if self.is_unsized(left) && !self.is_unsized(right) {
            let right = self.expression(right, None);
            (self.expression(left, Some(right.width)), right)
        } else {
            let left = self.expression(left, context.filter(|_| self.is_unsized(left)));
            let right = self.expression(right, Some(left.width));
            (left, right)
        };
        Expression::binary(left, symbol, right)
    }
}

fn symbol(operator: &VerilogOp) -> &'static str {
    match operator {
        VerilogOp::Add => "+",
        VerilogOp::Sub => "-",
        VerilogOp::Mul => panic!("nothing multiplies"),
        VerilogOp::LogicalAnd => "&&",
        VerilogOp::LogicalOr => "||",
        VerilogOp::BitXor => "^",
        VerilogOp::BitAnd => "&",
        VerilogOp::BitOr => "|",
        VerilogOp::Shl => "<<",
        VerilogOp::Shr => ">>",
        VerilogOp::Eq => "==",
        VerilogOp::Lt => "<",
        VerilogOp::Le => "<=",
        VerilogOp::Ne => "!=",
        VerilogOp::Ge => ">=",
        VerilogOp::Gt => ">",
    }
}
