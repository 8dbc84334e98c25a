//! A heading and a detail for each thing that storage reports.

use crate::state::storage::reports::{Notice, NoticeKind, Offline, Phase, Problem};
use crate::words::t;

const MOST_NAMES: usize = 6;

pub fn problem(problem: &Problem) -> (&'static str, String) {
    match problem {
        Problem::Full => (
            t(
                "The browser’s storage is full: your latest changes are not saved.",
                "Le stockage du navigateur est plein : vos dernières modifications ne sont pas enregistrées.",
            ),
            say!(
                "They are still in this tab. Export the workspace, or delete large files to let saving resume.",
                "Elles sont encore dans cet onglet. Exportez l’espace de travail, ou supprimez de gros fichiers pour que l’enregistrement reprenne."
            ),
        ),
        Problem::Unavailable { detail } => (
            t("This browser is not saving your work.", "Ce navigateur n’enregistre pas votre travail."),
            say!(
                "Export the workspace before you close this tab, or allow this site to store data. {detail}",
                "Exportez l’espace de travail avant de fermer cet onglet, ou autorisez ce site à stocker des données. {detail}"
            ),
        ),
        Problem::Newer => (
            t(
                "Your work was saved by a newer Étincelle, so this one saves nothing.",
                "Votre travail a été enregistré par une version plus récente d’Étincelle : celle-ci n’enregistre rien.",
            ),
            say!(
                "What is saved is intact. Export what you do here, then reload to get the newer version.",
                "Ce qui est enregistré est intact. Exportez ce que vous faites ici, puis rechargez la page pour obtenir la nouvelle version."
            ),
        ),
    }
}

pub fn packages(offline: &Offline) -> Option<String> {
    let names = offline.packages.join(", ");
    (offline.phase == Phase::Ready && !names.is_empty())
        .then(|| say!("Python packages in this copy: {names}.", "Paquets Python de cette copie : {names}."))
}

/// For the status bar, then at length.
pub fn offline(offline: &Offline) -> (String, String) {
    let Offline { percent, file, .. } = offline;
    let why = match offline.phase {
        Phase::Ready => {
            let detail = say!(
                "The lab, Python and the lessons are in this browser. This address now opens with no network.",
                "Le labo, Python et les leçons sont dans ce navigateur. Cette adresse s’ouvre désormais sans réseau."
            );
            return (say!("Ready to work offline", "Disponible hors ligne"), detail);
        }
        Phase::Preparing => {
            let detail = say!(
                "The lab, Python and the lessons are being copied to this browser. You can work meanwhile.",
                "Le labo, Python et les leçons sont en cours de copie dans ce navigateur. Vous pouvez travailler en attendant."
            );
            return (say!("Preparing for offline use: {percent}%", "Copie hors ligne : {percent} %"), detail);
        }
        Phase::Interrupted => say!(
            "The copy stopped at {percent}%. It goes on when the network is back.",
            "La copie s’est arrêtée à {percent} %. Elle reprendra au retour du réseau."
        ),
        Phase::Full => {
            say!("The browser has no room for the lab.", "Le navigateur n’a pas de place pour le labo.")
        }
        Phase::Altered => say!(
            "The host has changed or lost {file} since the site was built.",
            "L’hébergeur a modifié ou perdu {file} depuis la construction du site."
        ),
        Phase::Outdated => say!(
            "The lab was updated during the copy. Reload the page.",
            "Le labo a été mis à jour pendant la copie. Rechargez la page."
        ),
        Phase::Insecure => say!(
            "Browsers allow offline use only over HTTPS or on localhost. Your work is saved all the same.",
            "Les navigateurs ne permettent l’usage hors ligne qu’en HTTPS ou sur localhost. Votre travail est enregistré malgré tout."
        ),
        Phase::Refused => say!(
            "The service worker could not be installed, as happens in some private windows.",
            "Le service worker n’a pas pu être installé, ce qui arrive dans certaines fenêtres privées."
        ),
    };
    (say!("Needs the network", "Réseau nécessaire"), why)
}

/// With whether it is a failure.
pub fn notice(Notice { kind, names, detail }: &Notice) -> (bool, String, String) {
    let mut list = names.iter().take(MOST_NAMES).cloned().collect::<Vec<_>>().join(", ");
    if names.len() > MOST_NAMES {
        list += "…";
    }
    let [first, second] = [0, 1].map(|index| names.get(index).map_or("", String::as_str));
    let unchanged = t("Nothing was imported.", "Rien n’a été importé.");
    let failure = |heading, detail| (true, heading, detail);
    let news = |heading, detail| (false, heading, detail);
    match kind {
        NoticeKind::BothKept => news(
            say!(
                "Two tabs changed “{first}”. Both versions are kept.",
                "Deux onglets ont modifié « {first} ». Les deux versions sont conservées."
            ),
            say!("The earlier one is now “{second}”.", "La plus ancienne s’appelle désormais « {second} »."),
        ),
        NoticeKind::RemovalUndone => news(
            say!("“{first}” was not deleted.", "« {first} » n’a pas été supprimé."),
            say!("Another tab had just changed it.", "Un autre onglet venait de le modifier."),
        ),
        NoticeKind::Damaged => failure(
            say!("Some saved items are damaged: {list}", "Des éléments enregistrés sont endommagés : {list}"),
            say!("The rest of your work is intact.", "Le reste de votre travail est intact."),
        ),
        NoticeKind::NewerNotebook => failure(
            say!(
                "“{first}” was saved by a newer Étincelle.",
                "« {first} » a été enregistré par une version plus récente d’Étincelle."
            ),
            say!(
                "It is left as it is. Update the lab to open it.",
                "Il reste tel quel. Mettez le labo à jour pour l’ouvrir."
            ),
        ),
        NoticeKind::NotRestored => {
            failure(say!("Could not be restored: {list}", "Restauration impossible : {list}"), detail.clone())
        }
        NoticeKind::TableNotRestored => failure(
            say!("The table {first} could not be read again.", "La table {first} n’a pas pu être relue."),
            detail.clone(),
        ),
        NoticeKind::ExportedWithout => failure(
            say!(
                "The archive lacks files that can no longer be read.",
                "Il manque à l’archive des fichiers devenus illisibles."
            ),
            list,
        ),
        NoticeKind::ExportFailed => failure(
            say!("The archive could not be made.", "L’archive n’a pas pu être créée."),
            detail.clone(),
        ),
        NoticeKind::Imported => news(say!("{first} was imported.", "{first} a été importé."), String::new()),
        NoticeKind::ImportedBeside => news(
            say!(
                "The archive was imported, and nothing of yours was replaced.",
                "L’archive a été importée, sans rien remplacer de votre travail."
            ),
            say!("These got a new name: {list}", "Ces éléments ont reçu un nouveau nom : {list}"),
        ),
        NoticeKind::NotAnArchive => failure(
            say!(
                "{first} is not an Étincelle workspace.",
                "{first} n’est pas un espace de travail Étincelle."
            ),
            unchanged.into(),
        ),
        NoticeKind::NewerArchive => failure(
            say!(
                "{first} was made by a newer Étincelle.",
                "{first} provient d’une version plus récente d’Étincelle."
            ),
            unchanged.into(),
        ),
        NoticeKind::DamagedArchive => failure(
            say!("{first} is damaged or incomplete.", "{first} est endommagé ou incomplet."),
            format!("{unchanged} ({detail})"),
        ),
        NoticeKind::LessonNotFound => failure(
            say!("The lesson {first} was not found.", "La leçon {first} est introuvable."),
            say!(
                "Check the link and the network, or choose it under Lessons.",
                "Vérifiez le lien et le réseau, ou choisissez-la dans Leçons."
            ),
        ),
        NoticeKind::LessonUnreadable => failure(
            say!("The lesson {first} cannot be read.", "La leçon {first} est illisible."),
            detail.clone(),
        ),
        NoticeKind::LessonRefreshed => news(
            say!("“{first}” has been updated.", "« {first} » a été mise à jour."),
            say!(
                "You had not edited it, so this is the new version.",
                "Vous ne l’aviez pas modifiée : voici la nouvelle version."
            ),
        ),
        NoticeKind::DataMissing => failure(
            say!(
                "Files of this lesson could not be fetched: {list}",
                "Des fichiers de cette leçon n’ont pas pu être récupérés : {list}"
            ),
            say!(
                "Open the lesson again when the network is back, or tell its author.",
                "Rouvrez la leçon au retour du réseau, ou prévenez son auteur."
            ),
        ),
        NoticeKind::DataBeside => news(
            say!(
                "Your {first} differs from the lesson’s, and was kept.",
                "Votre fichier {first} diffère de celui de la leçon, et a été conservé."
            ),
            say!(
                "The lesson’s is {second}. To use it, delete yours and open the lesson again.",
                "Celui de la leçon s’appelle {second}. Pour l’utiliser, supprimez le vôtre et rouvrez la leçon."
            ),
        ),
        NoticeKind::OwnFolder => news(
            say!(
                "This lesson works in the folder {detail}.",
                "Cette leçon travaille dans le dossier {detail}."
            ),
            say!(
                "You already have a different {list}, so both are kept. The lesson’s cells read and write their files in that folder.",
                "Vous avez déjà une autre version de {list} : les deux sont conservées. Les cellules de la leçon lisent et écrivent leurs fichiers dans ce dossier."
            ),
        ),
        NoticeKind::OtherTabs => news(
            say!("Close the lab’s other tabs first.", "Fermez d’abord les autres onglets du labo."),
            say!("They still use the present version.", "Ils utilisent encore la version actuelle."),
        ),
    }
}
