"""The longer patterns by which the registry tells one text format from another."""

_LATER = "(?s:.*?)"

_JSON_COMMENTS = rf"(?:\s|(?:\#|//|%).*+|/\*{_LATER}\*/)*+"
_JSON_OBJECT = r"""\{\s*(?:["'}/\#]|\w+\s*:)"""
_JSON_ARRAY = r"""\[\s*[][{"'/\#\d]"""
JSON = rf"\A{_JSON_COMMENTS}(?:{_JSON_OBJECT}|{_JSON_ARRAY})"
JSON_OR_JSON_LINES = rf'{JSON}|^\{{".*\}}$'
NOTEBOOK = rf'\A\s*\{{{_LATER}"(?:cell_type|nbformat)"\s*:'

# A keyword, an assignment or a bare literal. The reader then sees whether all of it is Python.
PYTHON = r"^(?:(?:import|from|def|class|for|if|match|with) .|\w[^=\n]{0,80}+=|[{[])"

_HTML_START = rf"(?i:(?:<\?xml[^>]*>|<!--{_LATER}-->|\s)*+<(?:!doctype|html|head|body))"
_HTML_ROW = r"(?i:<t[rd][\s>])"
_LATEX_COMMAND = r"\\(?:document|begin|(?:sub)*section|input|include|usepackage|\w*command|def\b)"
_LATEX_START = rf"(?:\s|%.*+|(?!{_LATEX_COMMAND})\\.*+)*+{_LATEX_COMMAND}"
_LATEX_TABLE = r"\\begin ?\{(?:[a-zA-Z]*[tT]ab|array|[a-z]*tblr)|&[^&\n]*?\\\\"
_JSON_START = r'\s*[{[]\s*["{]'

# A line that begins with # may be a comment in a CSV file, so a heading alone is no sign.
_MARKDOWN_MARKS = (
    r"^[ \t>]*+\|?(?:[ \t]*+:?-++:?[ \t]*+[|+])++[ \t:-]*+$",  # the rule under a header
    r"^[ \t>]*+(?:```[^`\n]*+|~~~[ \w~]*+)$",  # a fence
    r"^ *+\|.*\| *\n *+\|(?=.*\d).*\| *$",  # two rows between bars
    rf"\A(?={_LATER}^\#+ ){_LATER}(?:{_HTML_ROW}|\\begin\{{)",  # a heading, and other markup
)

# How a file begins outranks what stands in it, since each of these may quote the others.
MARKDOWN = rf"\A(?!{_HTML_START}|{_LATEX_START}){_LATER}(?:{'|'.join(_MARKDOWN_MARKS)})"
HTML = rf"\A(?:{_HTML_START}|(?!{_LATEX_START}|{_JSON_START}){_LATER}{_HTML_ROW})"
LATEX = rf"\A(?:{_LATEX_START}|(?!{_JSON_START}){_LATER}(?:{_LATEX_TABLE}|^{_LATEX_COMMAND}))"

# A row between upright lines. In the drawing of a circuit, wires would cross it.
BOX_DRAWING = r"^ *+[│┃║](?=.*\d\.\d)[^─\n]*[│┃║] *$"
