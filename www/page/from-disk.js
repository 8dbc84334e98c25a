// A classic script, since a page opened as a file may load no module.
if (location.protocol === "file:") document.documentElement.classList.add("from-disk");
