//! Dropping the commonest words of a language.

use crate::columns::{null_in, word_list_builder};
use crate::params::{Kind, Param, Params};
use crate::shared::ONE_OR_MORE_COLUMNS;
use crate::{Answer, Class, Frame};
use arrow::array::AsArray;
use etincelle_cluster::Job;
use etincelle_plan::{Error, Field, Result};
use foldhash::HashSet;
use std::sync::Arc;

const ENGLISH: &str = "i me my myself we our ours ourselves you your yours yourself yourselves he him his himself \
    she her hers herself it its itself they them their theirs themselves what which who whom this that these \
    those am is are was were be been being have has had having do does did doing a an the and but if or \
    because as until while of at by for with about against between into through during before after above \
    below to from up down in out on off over under again further then once here there when where why how all \
    any both each few more most other some such no nor not only own same so than too very s t can will just \
    don should now i'll you'll he'll she'll we'll they'll i'd you'd he'd she'd we'd they'd i'm you're he's \
    she's it's we're they're i've we've you've they've isn't aren't wasn't weren't haven't hasn't hadn't \
    don't doesn't didn't won't wouldn't shan't shouldn't mustn't can't couldn't cannot could here's how's \
    let's ought that's there's what's when's where's who's why's would";

const FRENCH: &str = "au aux avec ce ces dans de des du elle en et eux il je la le les leur lui ma mais me même mes \
    moi mon ne nos notre nous on ou par pas pour qu que qui sa se ses son sur ta te tes toi ton tu un une vos \
    votre vous c d j l à m n s t y été étée étées étés étant étante étants étantes suis es est sommes êtes \
    sont serai seras sera serons serez seront serais serait serions seriez seraient étais était étions étiez \
    étaient fus fut fûmes fûtes furent sois soit soyons soyez soient fusse fusses fût fussions fussiez \
    fussent ayant ayante ayantes ayants eu eue eues eus ai as avons avez ont aurai auras aura aurons aurez \
    auront aurais aurait aurions auriez auraient avais avait avions aviez avaient eut eûmes eûtes eurent aie \
    aies ait ayons ayez aient eusse eusses eût eussions eussiez eussent";

const PARAMS: &[Param] = &[
    Param::new("stopWords", Kind::Texts, "the words to drop").or(ENGLISH),
    Param::flag("caseSensitive", false, "whether a word must have the same case to be dropped"),
    Param::text("locale", "the language whose rules of case apply").or("en"),
];

pub const REMOVER: Class = Class::transformer("StopWordsRemover", &[ONE_OR_MORE_COLUMNS, PARAMS], remove);
/// Gives the words of a language, whatever the rows.
pub const LISTS: Class =
    Class::measure("StopWords", &[&[Param::text("language", "english or french")]], list);

fn list(params: &Params, _: &Frame, _: &Job) -> Result<Answer> {
    match params.text("language")? {
        "english" => Ok(Answer::list(ENGLISH.split_whitespace())),
        "french" => Ok(Answer::list(FRENCH.split_whitespace())),
        other => {
            Err(Error::unsupported(format!("built-in stop words for {other}, only for english and french")))
        }
    }
}

fn remove(params: &Params, frame: &mut Frame) -> Result<()> {
    let exact = params.flag("caseSensitive")?;
    let language = params.text("locale")?.split(['_', '-']).next().unwrap_or_default();
    if !exact && matches!(language, "tr" | "az" | "lt") {
        return Err(Error::unsupported(format!("the rules of case of the locale {language}")));
    }
    let fold = move |word: &str| if exact { word.to_owned() } else { word.to_lowercase() };
    let dropped: Arc<HashSet<String>> = Arc::new(params.texts("stopWords")?.into_iter().map(fold).collect());
    for (input, output) in params.column_pairs()? {
        let ((field, slot), dropped) = (frame.words(input)?, dropped.clone());
        frame.add(Field::new(output, field.data_type.clone(), true), &[slot], move |arrays| {
            let mut lists = word_list_builder();
            for words in arrays[0].as_list::<i32>().iter() {
                let words = words.ok_or_else(|| null_in(&field.name))?;
                lists.append_value(
                    words
                        .as_string::<i32>()
                        .iter()
                        .filter(|word| word.is_none_or(|word| !dropped.contains(&fold(word)))),
                );
            }
            Ok(Arc::new(lists.finish()))
        })?;
    }
    Ok(())
}
