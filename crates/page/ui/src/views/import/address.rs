//! The dialog that fetches a file from an address. Nothing is requested until its button is pressed.

use crate::state::app;
use crate::state::intake::Fetch;
use crate::transfer::Unfetched;
use crate::views::files::dialogs::{buttons, typed_field};
use crate::widgets::controls::{button, form};
use crate::widgets::dialog::dialog;
use crate::widgets::result::alert;
use crate::widgets::{block, hint, live, nothing, span};
use crate::words::{bytes, t};
use leptos::prelude::*;

pub fn view() -> AnyView {
    let (address, title) = (RwSignal::new(String::new()), t("Import from a URL", "Importer depuis une URL"));
    let state = live(|| match app().files.fetch.get() {
        Fetch::Idle => nothing(),
        Fetch::Running(size) => block(
            "bar",
            vec![span("spinner", ""), span("muted", say!("Received: {}", "Reçu\u{a0}: {}", bytes(size)))],
        ),
        Fetch::Failed(reason) => alert(
            "message bad",
            t("The file was not fetched", "Le fichier n’a pas été récupéré").into(),
            explain(&reason),
        ),
    });
    let fields = vec![
        typed_field(t("Address of the file", "Adresse du fichier"), "https://…/data.csv", address),
        hint(t(
            "Your browser asks that site for the file. None of your data is sent.",
            "Votre navigateur demande le fichier à ce site. Aucune de vos données n’est envoyée.",
        )),
        state,
        buttons(nothing(), button(t("Import", "Importer")).primary().submit()),
    ];
    let fields = form("controls", title, move || app().tables.fetch(address.get_untracked()), fields);
    dialog("", title.into(), || app().files.close_dialog(), vec![fields])
}

fn explain(reason: &Unfetched) -> String {
    match reason {
        Unfetched::NotAnAddress => {
            say!(
                "An address starts with https:// or http://.",
                "Une adresse commence par https:// ou http://."
            )
        }
        Unfetched::Offline => say!(
            "You are offline. Try again once connected, or open a copy from your computer.",
            "Vous êtes hors ligne. Réessayez une fois la connexion rétablie, ou ouvrez une copie depuis votre ordinateur."
        ),
        Unfetched::Insecure => say!(
            "A secure page cannot read an http:// address. Try https://, or download the file and drop it here.",
            "Une page sécurisée ne peut pas lire une adresse en http://. Essayez https://, ou téléchargez le fichier et déposez-le ici."
        ),
        Unfetched::Unreachable(host) => say!(
            "{host} does not answer, or does not let other sites read its files (CORS). Download the file yourself, then drop it here.",
            "{host} ne répond pas, ou n’autorise pas les autres sites à lire ses fichiers (CORS). Téléchargez le fichier vous-même, puis déposez-le ici."
        ),
        Unfetched::Status(code @ (401 | 403)) => say!(
            "The site wants you to sign in (HTTP {code}). Download the file yourself, then drop it here.",
            "Le site demande une connexion (HTTP {code}). Téléchargez le fichier vous-même, puis déposez-le ici."
        ),
        Unfetched::Status(code) => say!(
            "The site answered with the error HTTP {code}. Check the address.",
            "Le site a répondu par l’erreur HTTP {code}. Vérifiez l’adresse."
        ),
        Unfetched::WebPage => say!(
            "This is a web page, not a data file. Use the address of its download link, or of Raw on GitHub.",
            "C’est une page web, et non un fichier de données. Utilisez l’adresse de son lien de téléchargement, ou celle de Raw sur GitHub."
        ),
        Unfetched::TooLarge => say!(
            "The file is over 2 GB. Download it, and keep fewer rows or columns.",
            "Le fichier dépasse 2\u{a0}Go. Téléchargez-le, et gardez moins de lignes ou de colonnes."
        ),
        Unfetched::Interrupted => {
            say!(
                "The download stopped before its end. Try again.",
                "Le téléchargement s’est interrompu. Réessayez."
            )
        }
    }
}
