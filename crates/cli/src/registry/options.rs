//! The options that several subcommands share: the IDNA2008 checks, and a zone's tables and policies.

use std::path::PathBuf;

use idnaprops::UnicodeVersion;
use idnaprops_registry::Checks;

use crate::options::parse_version;

/// `--table-only` and `--unicode`.
#[derive(clap::Args, Clone, Copy, Debug)]
#[group(skip)]
#[command(next_help_heading = "Rules")]
pub struct ChecksOptions {
    /// Skip the IDNA2008 checks, which otherwise apply to a label and its variants
    #[arg(long)]
    pub table_only: bool,

    /// The Unicode version of the IDNA2008 checks [default: the newest]
    #[arg(long, value_name = "V", value_parser = parse_version)]
    pub unicode: Option<UnicodeVersion>,
}

impl ChecksOptions {
    /// What applies besides the table.
    pub fn checks(self) -> Checks {
        match self.unicode {
            _ if self.table_only => Checks::TableOnly,
            version => version.map_or_else(Checks::default, Checks::Register),
        }
    }
}

/// The tables and policies of a zone.
#[derive(clap::Args)]
#[group(skip)]
pub struct ZoneOptions {
    /// A table's file, or `bazaar` for the one built in. Repeat it for a zone that has several
    #[arg(short, long, value_name = "FILE", required_unless_present = "domain")]
    pub table: Vec<PathBuf>,

    #[command(flatten)]
    pub policies: PolicyOptions<ALWAYS>,
}

/// When [`PolicyOptions`] apply: always, or only on one side of `impact`.
pub const ALWAYS: usize = 0;
pub const BEFORE: usize = 1;
pub const AFTER: usize = 2;

/// The names of the options, for each of those times.
pub const NAMES: [[&str; 4]; 3] = [
    ["blocking-table", "block-all-variants", "idn-only", "domain"],
    ["old-blocking-table", "old-block-all-variants", "old-idn-only", "old-domain"],
    ["new-blocking-table", "new-block-all-variants", "new-idn-only", "new-domain"],
];
const HEADINGS: [&str; 3] =
    ["Policies", "Policies only before the change", "Policies only after the change"];

/// The policies of a zone.
#[derive(clap::Args)]
#[group(skip)]
pub struct PolicyOptions<const WHEN: usize> {
    /// A table that takes no label, but whose variants collide, such as ICANN's Common LGR
    #[arg(id = NAMES[WHEN][0], long = NAMES[WHEN][0], value_name = "FILE", help_heading = HEADINGS[WHEN])]
    blocking_tables: Vec<PathBuf>,

    /// Refuse every variant under this one of the tables, named by its file or language
    #[arg(id = NAMES[WHEN][1], long = NAMES[WHEN][1], value_name = "[DOMAIN=]TABLE", help_heading = HEADINGS[WHEN])]
    block_all_variants: Vec<String>,

    /// Refuse a label of ASCII alone, in every domain or in this one
    #[arg(id = NAMES[WHEN][2], long = NAMES[WHEN][2], value_name = "DOMAIN", help_heading = HEADINGS[WHEN])]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "")]
    idn_only: Vec<String>,

    /// A table of one of a set of variant top-level domains. Those of --table serve them all
    #[arg(id = NAMES[WHEN][3], long = NAMES[WHEN][3], value_name = "DOMAIN=FILE", help_heading = HEADINGS[WHEN])]
    #[arg(value_parser = parse_domain)]
    domains: Vec<(String, PathBuf)>,
}

/// The values of one or more [`PolicyOptions`].
#[derive(Clone, Default)]
pub struct Policies {
    pub blocking_tables: Vec<PathBuf>,
    pub block_all_variants: Vec<String>,
    pub idn_only: Vec<String>,
    pub domains: Vec<(String, PathBuf)>,
}

impl Policies {
    /// These, and those of some more options.
    pub fn and<const WHEN: usize>(mut self, more: &PolicyOptions<WHEN>) -> Self {
        self.blocking_tables.extend_from_slice(&more.blocking_tables);
        self.block_all_variants.extend_from_slice(&more.block_all_variants);
        self.idn_only.extend_from_slice(&more.idn_only);
        self.domains.extend_from_slice(&more.domains);
        self
    }
}

fn parse_domain(text: &str) -> Result<(String, PathBuf), &'static str> {
    match text.split_once('=') {
        Some((name, file)) if !name.is_empty() && !file.is_empty() => {
            Ok((name.to_ascii_lowercase(), file.into()))
        }
        _ => Err("give a domain and one of its tables, as in example=de.xml"),
    }
}
