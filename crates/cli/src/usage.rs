//! Help, the manual page and completions, and usage errors as one line.

use crate::{args::Cli, output::Output};
use anyhow::{Result, bail};
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, Parser};
use input::number;

/// The arguments; `None` if they asked for help or the version, which is then printed.
pub fn parse() -> Result<Option<Cli>> {
    let mut error = match Cli::try_parse() {
        Ok(cli) => return Ok(Some(cli)),
        Err(error) => error,
    };
    match (error.kind(), error.get(ContextKind::InvalidSubcommand)) {
        (ErrorKind::DisplayHelp | ErrorKind::DisplayVersion, _) => {
            // clap knows best whether a terminal takes colour, but `std` hides a closed output.
            let mut out = Output::stdout();
            if out.is_terminal() {
                error.print()?
            } else {
                out.write(error.to_string().as_bytes())?
            }
            return Ok(None);
        }
        (ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand, _) => error.exit(),
        (ErrorKind::InvalidSubcommand, Some(ContextValue::String(word))) => {
            let arguments =
                std::env::args_os().map(|argument| argument.to_string_lossy().into_owned());
            let after = arguments.skip_while(|argument| argument != word).skip(1);
            let numbers = [word.clone()]
                .into_iter()
                .chain(after.take_while(|next| number::parse_big(next).is_ok()));
            let numbers = numbers
                .filter(|text| number::parse_big(text).is_ok())
                .map(|text| format!(" {}", number::shown(&text)));
            let numbers: String = numbers.collect();
            if number::parse_big(word).is_ok() || word == "primes" {
                let cause = if word == "primes" { "is no command" } else { "needs a command" };
                bail!(
                    "{} {cause}: try 'oddprimes count{numbers}' or 'oddprimes list{numbers}'",
                    number::shown(word)
                )
            }
        }
        (ErrorKind::UnknownArgument, _) => {
            if let Some(ContextValue::String(flag)) = error.get(ContextKind::InvalidArg)
                && let Some(advice) = instead_of(flag)
            {
                bail!("unexpected argument '{flag}' found: {advice}")
            }
            // clap would advise passing it as a value, but no value here starts with a dash.
            error.remove(ContextKind::Suggested);
        }
        _ => {}
    }
    for kind in [ContextKind::InvalidValue, ContextKind::InvalidArg, ContextKind::InvalidSubcommand]
    {
        if let Some(ContextValue::String(text)) = error.get(kind) {
            error.insert(kind, ContextValue::String(number::shown(text)));
        }
    }
    let text = error.render().to_string();
    let lines = text
        .lines()
        .take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
    let words: Vec<&str> = lines.map(str::trim).filter(|line| !line.is_empty()).collect();
    bail!("{}", words.join(" ").trim_start_matches("error: ").replace(" tip:", "; tip:"))
}

/// What to use in the place of a `flag` that primesieve has.
fn instead_of(flag: &str) -> Option<&'static str> {
    match flag {
        "-c" => Some("'oddprimes count' counts, and with -k 2 it counts twins"),
        "-p" | "--print" => Some("'oddprimes list' prints, and with -k 2 it prints twins"),
        "-n" | "--nth-prime" => Some("'oddprimes nth N' finds the Nth prime"),
        "-q" | "--quiet" | "--no-status" => {
            Some("only results are printed, and --no-progress hides the bar")
        }
        _ => None,
    }
}

pub fn help_of(command: &str) -> Result<()> {
    let mut cli = Cli::command();
    cli.build();
    let help = cli.find_subcommand_mut(command).expect("one of ours").render_help();
    Output::stdout().write(help.to_string().as_bytes())
}

pub fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "oddprimes", &mut script);
    Output::stdout().write(&script)
}

/// One page, with a section for each command.
pub fn man() -> Result<()> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let (mut page, top) = (Vec::new(), clap_mangen::Man::new(cli.clone()));
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_options_section(&mut page)?;
    top.render_extra_section(&mut page)?;
    let mut page = String::from_utf8(page)?.replace(".SH EXTRA", ".SH NOTES");
    for command in cli.get_subcommands() {
        let (mut section, man) = (Vec::new(), clap_mangen::Man::new(command.clone()));
        man.render_description_section(&mut section)?;
        man.render_synopsis_section(&mut section)?;
        man.render_options_section(&mut section)?;
        man.render_extra_section(&mut section)?;
        let section =
            String::from_utf8(section)?.replace(".SH EXTRA", ".PP").replace(".SH ", ".SS ");
        page += &section.replace(
            ".SS DESCRIPTION",
            &format!(".SH \"ODDPRIMES {}\"", command.get_name().to_uppercase()),
        );
    }
    Output::stdout().write(page.as_bytes())
}
