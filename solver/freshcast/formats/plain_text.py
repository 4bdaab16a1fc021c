from freshcast.formats.dashes import DashReader, read_roles
from freshcast.formats.lines import content_lines


def read_plain_text(text, draft, options):
    if "-" in text:
        DashReader(draft, options, False).read(content_lines(text))
        read_roles(text, draft)
    else:
        for _, line in content_lines(text):
            words = line.replace(",", " ").split()
            draft.edge(*words[:2]) if len(words) > 1 else draft.node(words[0])
