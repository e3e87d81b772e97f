//! `vfd completions`

use crate::{Cli, Verdict};
use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{Arg, Args, Command, CommandFactory};
use clap_complete::Shell;
use vfd_model::{Bus, InputBoard, Module, Pace, Parity, Port, StartTable};

const EXAMPLES: &str = "\
Examples:
  vfd completions bash > ~/.local/share/bash-completion/completions/vfd
  vfd completions zsh > ~/.zfunc/_vfd
  vfd completions fish > ~/.config/fish/completions/vfd.fish";

/// Print a shell's completion script
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell that will read it
    shell: Shell,
}

impl Arguments {
    pub fn run(self) -> Result<Verdict> {
        let mut command = Cli::command().mut_subcommands(|it| it.mut_args(with_choices));
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "vfd", &mut script);
        anstream::print!("{}", String::from_utf8(script)?);
        if self.shell == Shell::Fish {
            anstream::println!("{}", fish_modules(&command));
        }
        Ok(true)
    }
}

fn module_names() -> Vec<&'static str> {
    Module::all().iter().map(Module::name).collect()
}

fn is_module(argument: &Arg) -> bool {
    matches!(argument.get_id().as_str(), "module" | "modules")
}

/// The parser itself takes any word here, as it knows part numbers and gives better errors.
fn with_choices(argument: Arg) -> Arg {
    let choices: Vec<&str> = match argument.get_long() {
        _ if is_module(&argument) => module_names(),
        Some("port") => Port::ALL.map(Port::name).into(),
        Some("bus") => Bus::ALL.map(Bus::name).into(),
        Some("parity") => Parity::ALL.map(Parity::name).into(),
        Some("font") => StartTable::ALL.map(StartTable::name).into(),
        Some("pace") => Pace::ALL.map(Pace::name).into(),
        Some("inputs") => InputBoard::ALL.map(InputBoard::name).into(),
        _ => return argument,
    };
    argument.value_parser(PossibleValuesParser::new(choices))
}

/// The generator leaves positional arguments out for fish.
fn fish_modules(command: &Command) -> String {
    let takers = command
        .get_subcommands()
        .filter(|it| it.get_arguments().any(is_module));
    format!(
        "complete -c vfd -n \"__fish_seen_subcommand_from {}\" -a \"{}\"",
        takers.map(Command::get_name).collect::<Vec<_>>().join(" "),
        module_names().join(" ")
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_subcommand_has_examples() {
        for command in Cli::command()
            .get_subcommands()
            .filter(|it| !it.is_hide_set())
        {
            let (name, help) = (command.get_name(), command.get_after_help());
            let example = format!("vfd {name}");
            assert!(
                help.is_some_and(|it| it.to_string().contains(&example)),
                "{name}"
            );
        }
    }
}
