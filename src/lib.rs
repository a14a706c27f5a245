mod claims;
mod generate;
mod model;
mod number;
mod optimum;
mod search;
mod select;
