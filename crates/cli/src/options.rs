//! The library's options, as arguments.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use idnaprops::{Flags, Level, Misuse, Options, Profile, RuleSet, UnicodeVersion};

use crate::exit::{Result, Stop};

/// `--unicode` and `--rules`.
#[derive(clap::Args, Clone, Copy, Debug)]
#[group(skip)]
#[command(next_help_heading = "Rules")]
pub struct VersionOptions {
    /// The Unicode version, such as 12.0.0 or 12 [default: the newest, or a draft's own]
    #[arg(long, value_name = "V", value_parser = parse_version)]
    pub unicode: Option<UnicodeVersion>,

    /// The rule set
    #[arg(long, value_name = "R", value_parser = rule_sets(), default_value = "rfc5892")]
    pub rules: RuleSet,
}

/// `--profile` and the flags that change it.
#[derive(clap::Args, Clone, Copy, Debug)]
#[group(skip)]
#[command(next_help_heading = "Rules")]
pub struct ProfileOptions {
    /// The protocol that names are held to [default: lookup; for explain, register]
    #[arg(short, long, value_name = "P", value_parser = profiles())]
    profile: Option<Profile>,

    /// Under draft-faltstrom-02, the weakest value that passes [default: maybe-yes]
    #[arg(long, value_parser = levels(), ignore_case = true)]
    level: Option<Level>,

    /// Apply the UTS #46 mapping first, for names that people type
    #[arg(long)]
    map: bool,

    /// Admit the symbols that UTS #46 admits, such as emoji
    #[arg(long)]
    allow_symbols: bool,

    /// Hold every label of a name with a right-to-left label to the Bidi rule
    #[arg(long)]
    bidi_name: bool,

    /// Map as IDNA2003 did, which is deprecated; lookup and register need --map with it
    #[arg(long)]
    transitional: bool,

    /// For uts46 and url: turn UseSTD3ASCIIRules off
    #[arg(long)]
    no_std3: bool,

    /// For uts46 and url: turn CheckHyphens off
    #[arg(long)]
    no_hyphens: bool,

    /// For uts46 and url: turn CheckBidi off
    #[arg(long)]
    no_bidi: bool,

    /// For uts46 and url: turn CheckJoiners off
    #[arg(long)]
    no_joiners: bool,

    /// For uts46 and url: turn VerifyDnsLength off
    #[arg(long)]
    no_dns_length: bool,

    /// For uts46 and url: turn IgnoreInvalidPunycode on
    #[arg(long)]
    ignore_invalid_punycode: bool,

    /// Skip the vector code; the answers are the same
    #[arg(long)]
    no_fast_path: bool,
}

impl VersionOptions {
    /// `profile` with no flags, on this version and rule set.
    pub fn options(&self, profile: Profile) -> Result<Options> {
        let version = version_for(self.rules, self.unicode)?;
        let options = Options::new(profile).with_rules(self.rules);
        options.and_then(|options| options.with_unicode(version)).map_err(Stop::error)
    }
}

impl ProfileOptions {
    /// The library's options, in the profile `default` unless the user chose one.
    pub fn options(&self, default: Profile, version: &VersionOptions) -> Result<Options> {
        let options = version.options(self.profile.unwrap_or(default))?;
        let given = self.flags().into_iter().filter(|&(is_given, ..)| is_given);
        let (mut flags, mut options) = (Flags::NONE, options);
        // One at a time, so that the message can name the flag that does not fit.
        for (_, flag, name) in given {
            flags = flags | flag;
            options = options.with_flags(flags).map_err(|_| {
                let needs = if flag == Flags::TRANSITIONAL { "--map, or " } else { "" };
                Stop::error(format!("--{name} needs {needs}the profile uts46 or url"))
            })?;
        }
        self.level.map_or(Ok(options), |level| options.with_level(level)).map_err(Stop::error)
    }

    fn flags(&self) -> [(bool, Flags, &'static str); 11] {
        [
            (self.map, Flags::MAP, "map"),
            (self.allow_symbols, Flags::ALLOW_SYMBOLS, "allow-symbols"),
            (self.bidi_name, Flags::BIDI_NAME, "bidi-name"),
            (self.transitional, Flags::TRANSITIONAL, "transitional"),
            (self.no_std3, Flags::NO_STD3, "no-std3"),
            (self.no_hyphens, Flags::NO_HYPHENS, "no-hyphens"),
            (self.no_bidi, Flags::NO_BIDI, "no-bidi"),
            (self.no_joiners, Flags::NO_JOINERS, "no-joiners"),
            (self.no_dns_length, Flags::NO_DNS_LENGTH, "no-dns-length"),
            (
                self.ignore_invalid_punycode,
                Flags::IGNORE_INVALID_PUNYCODE,
                "ignore-invalid-punycode",
            ),
            (self.no_fast_path, Flags::NO_FAST_PATH, "no-fast-path"),
        ]
    }
}

/// The built-in version on which `rules` run, if the user asked for `version`.
pub fn version_for(rules: RuleSet, version: Option<UnicodeVersion>) -> Result<UnicodeVersion> {
    match (rules.unicode(), version) {
        (Some(own), Some(asked)) if own != asked => Err(Stop::error(format!(
            "{} is built in on Unicode {own} only; for {asked}, give classify, explain or table \
             its UCD files with --ucd DIR",
            rules.name()
        ))),
        (own, asked) => Ok(asked.or(own).unwrap_or(UnicodeVersion::NEWEST)),
    }
}

/// Reads `12.0.0`, `12.0` or `12`. The error lists the versions.
pub fn parse_version(text: &str) -> std::result::Result<UnicodeVersion, String> {
    text.parse().map_err(|_: Misuse| {
        let known: Vec<String> = UnicodeVersion::all().map(|each| each.to_string()).collect();
        format!("not a Unicode version that the library knows: {}", known.join(", "))
    })
}

/// The parser of a rule set's name.
pub fn rule_sets() -> impl TypedValueParser<Value = RuleSet> {
    let names = PossibleValuesParser::new(RuleSet::ALL.map(RuleSet::name));
    names.map(|name| RuleSet::from_name(&name).unwrap_or_default())
}

fn profiles() -> impl TypedValueParser<Value = Profile> {
    let names = PossibleValuesParser::new(Profile::ALL.map(Profile::name));
    names.map(|name| Profile::from_name(&name).unwrap_or_default())
}

fn levels() -> impl TypedValueParser<Value = Level> {
    // In the order of `Level::ALL`. The draft's own spelling is accepted too.
    const NAMES: [&str; 4] = ["never", "maybe-not", "maybe-yes", "always"];
    let values = NAMES.iter().zip(Level::ALL);
    let values =
        values.map(|(name, level)| clap::builder::PossibleValue::new(name).alias(level.name()));
    PossibleValuesParser::new(values).map(|name| {
        let name = name.to_uppercase().replace('-', " ");
        Level::ALL.into_iter().find(|level| level.name() == name).unwrap_or(Level::MaybeYes)
    })
}
