//! Families of teams from files.

use std::path::Path;

use super::Error;
use crate::input::read_teams;
use crate::kernel::Setting;
use crate::model::{InputError, Team};

/// The least n that has all their members, unless n is given.
fn individuals(teams: &[Team], n: Option<usize>, file: &Path) -> Result<usize, InputError> {
    let needed = teams.iter().flat_map(Team::members).max().map_or(1, |last| last + 1);
    let too_few =
        |n| InputError::new(format!("it names {}, but n = {n}, and individuals are numbered from 0", needed - 1));
    n.map_or(Ok(needed), |n| if n < needed { Err(too_few(n).in_file(file)) } else { Ok(n) })
}

impl Setting {
    /// The subsets of the teams in a file, which has a team on each line or in each pair of brackets. By default, n is
    /// the least that has all their members.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let file = folder.path().join("matchings.txt");
    /// std::fs::write(&file, "0 2\n1\n")?;
    /// assert_eq!(teamcheck::Setting::feasible_in(&file, None)?.to_string(), "n = 3, the subsets of {0,2} {1}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn feasible_in(file: &Path, n: Option<usize>) -> Result<Self, Error> {
        let teams = read_teams(file)?;
        let setting =
            Self::feasible(individuals(&teams, n, file)?, |team| teams.iter().any(|larger| team.is_within(larger)));
        Ok(setting.map_err(|error| error.in_file(file))?)
    }

    /// Compares the answer with the subsets of the teams in a file like that of [`Self::feasible_in`].
    ///
    /// ```
    /// use teamcheck::{Rational, Setting, WorstCaseSearch};
    ///
    /// let folder = tempfile::tempdir()?;
    /// let file = folder.path().join("both.txt");
    /// std::fs::write(&file, "0 1\n")?;
    /// let one_against_two = Setting::cardinality(2, 1).against_in(&file)?;
    /// assert_eq!(WorstCaseSearch::new(&one_against_two).run_named("greedy")?.ratio(), &Rational::new(1, 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn against_in(self, file: &Path) -> Result<Self, Error> {
        let teams = read_teams(file)?;
        individuals(&teams, Some(self.n), file)?;
        Ok(self
            .against(|team| teams.iter().any(|larger| team.is_within(larger)))
            .map_err(|error| error.in_file(file))?)
    }
}
