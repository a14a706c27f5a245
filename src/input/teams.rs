//! Reads a file that lists teams.

use std::path::Path;

use super::read_text;
use crate::model::limit::MAX_OWN_INDIVIDUALS;
use crate::model::{InputError, Team, quote};

/// `#` starts a comment, unless it starts a spreadsheet's error, such as `#N/A` or `#REF!`.
fn without_comment(line: &str) -> &str {
    let is_an_error =
        |rest: &str| rest.starts_with("N/A") || rest.chars().take_while(char::is_ascii_uppercase).count() > 2;
    line.split_once('#').filter(|(_, rest)| !is_an_error(rest)).map_or(line, |(before, _)| before)
}

/// A team is a list in brackets or braces, as JSON and Python print one, or else a line.
fn teams_in(text: &str) -> Result<Vec<Team>, InputError> {
    let lines = || (1..).zip(text.lines().map(without_comment));
    let has_brackets = lines().any(|(_, line)| line.contains(['[', '{', '(']));
    let (mut teams, mut open, mut depth) = (Vec::new(), None::<Team>, 0);
    for (number, line) in lines() {
        let error = |cause: String| InputError::at(format!("line {number}"), cause);
        let spaced = line.replace("frozenset", " ").replace(['[', '{', '('], " [ ").replace([']', '}', ')'], " ] ");
        for word in spaced.split([' ', '\t', ',', ';', '"']).filter(|word| !word.is_empty()) {
            depth += i32::from(word == "[") - i32::from(word == "]");
            // A leading zero is more likely a row of an incidence matrix than a number.
            match (word, word.parse::<usize>().ok().filter(|i| i.to_string() == word).ok_or(())) {
                _ if depth < 0 => return Err(error("a bracket closes that was not opened".into())),
                ("[", _) if open.as_ref().is_none_or(Team::is_empty) => open = Some(Team::default()),
                ("]", _) => teams.extend(open.take()),
                (_, Ok(i @ ..MAX_OWN_INDIVIDUALS)) if open.is_some() || !has_brackets => {
                    if open.get_or_insert_default().contains(i) {
                        return Err(error(format!("a team names {i} twice; list its members by number")));
                    }
                    open.get_or_insert_default().insert(i);
                }
                (_, Ok(..MAX_OWN_INDIVIDUALS)) | ("[", _) => {
                    return Err(error("each team needs its own brackets, or else a line with none".into()));
                }
                _ => {
                    let most = MAX_OWN_INDIVIDUALS - 1;
                    return Err(error(format!("expected an individual from 0 to {most}, and found {}", quote(word))));
                }
            }
        }
        teams.extend(open.take_if(|_| !has_brackets));
    }
    match (depth, teams.is_empty()) {
        (1.., _) => Err(InputError::at("the end", "a bracket is not closed")),
        (_, true) => Err(InputError::at("line 1", "the file lists no team")),
        _ => Ok(teams),
    }
}

pub(crate) fn read_teams(path: &Path) -> Result<Vec<Team>, InputError> {
    teams_in(&read_text(path)?).map_err(|error| error.in_file(path))
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::teams_in;

    #[test]
    fn teams_read_alike_however_they_are_written() {
        let read = |text: &str| teams_in(text).map(|teams| teams.iter().join(" ")).map_err(|error| error.to_string());
        let spellings = ["0 2\n1\n", "0,2\r\n\r\n1,\r\n", "# maximal\n0;2\n1", "[[0, 2], [1]]", "[\n[0,\n2],\n[1]]"];
        for text in spellings.into_iter().chain(["{0, 2} {1}", "[frozenset({0, 2}), frozenset({1})]", "(0, 2), (1,)"]) {
            assert_eq!(read(text).unwrap(), "{0, 2} {1}", "{text}");
        }
        for text in ["0,2\n#N/A,1", "#REF!\n0", "[[0,2],[1]", "[0]]", "01\n10"] {
            assert!(read(text).is_err(), "{text}");
        }
        for (text, cause) in
            [("", "no team"), ("1 0 1", "twice"), ("a", "line 1"), ("[0", "closed"), ("{0}\n1", "line 2")]
        {
            assert!(read(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
