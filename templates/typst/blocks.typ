<% if block.kind == "paragraph" %>
#block(text(<% if block.alert %>fill: rgb("#a32f14"), <% endif %><< inline(block.content) >>))
<% elif block.kind == "example" %>
#example(<< block.title >>, << inline(block.question) >>, << inline(block.answer) >>)
<% elif block.kind == "equations" %>
#equations(<% for latex in block.latex %>$display(<< math(latex) >>)$, <% endfor %>)
<% elif block.kind == "terms" %>
#legend(<< 1 if narrow else 2 >>, <% for width in term_widths(block) %><< width >>pt, <% endfor %><% for term in block.entries %>(<< inline(term.symbol) >>, << term.meaning >>, << term.unit >>), <% endfor %>)
<% elif block.kind == "items" %>
#<< ("enum" if block.numbered else "list") | safe >>(<% for item in block.entries %><< inline(item) >>, <% endfor %>)
<% elif block.kind == "index" %>
#index(<< block.title >>, <% for table in block.tables %>see(<< "table:" + table.name >>, << block.span(table) >>), <% endfor %>)
<% elif block.kind == "listing" %>
#listing(
  (<% for share in block.shares %><< share >>fr, <% endfor %>),
  (<% for column in block.numeric | sort %><< column >>, <% endfor %>),
  (<% for heading in block.header %><< inline(heading) >>, <% endfor %>),
  <% for row in block.rows %>
  (<% for item in row %><< inline(item) >>, <% endfor %>),
  <% endfor %>
)
<% elif block.kind in ("drawing", "figure") %>
#block(width: 100%, above: 12pt, {
  <% if block.caption or block.conditions %>
  block(below: 5pt, caption(<< inline(block.caption) >>, << inline(block.conditions) >>, << has_long_caption(block) | lower | safe >>))
  <% endif %>
  align(center, image(bytes(<< svg(block) | safe >>), format: "svg", <% if block.kind == "drawing" %>width: << block.width >>pt, alt: << block.alt >><% else %>width: 100%, alt: << block.y_label + " / " + block.x_label >><% endif %>))
})
<% else %>
<% if block.anchors %>
#metadata(none)#label(<< "table:" + block.name >>)
<% endif %>
<% set m = measure(block) %>
<% set captioned = 1 if block.caption or block.conditions else 0 %>
<% set top = captioned + block.header | length %>
<% set padding = "%.2fpt" | format((m.pitch - 0.9 * m.size) / 2) %>
#align(<< ("left" if block.slots else "center") | safe >>, block(above: << 8 if block.slots else 12 >>pt, width: << "%.1f" | format(m.widths | sum) | safe >>pt, {
  set text(size: << m.size >>pt, top-edge: 0.7em, bottom-edge: -0.2em)
  table(
    columns: (<% for width in m.widths %><< width >>pt, <% endfor %>),
    <% if not m.may_wrap %>
    <%# A row of known height is set once, not measured first. #%>
    rows: (auto,) * << top >> + (0.9em + 2 * << padding | safe >>,) * << block.rows | length >><% if block.notes %> + (auto,)<% endif %>,
    <% endif %>
    inset: (x, y) => (x: 2pt, y: if y < << top >> { 2.6pt } else { << padding | safe >> }),
    align: (x, y) => if x in (<% for c in block.worded | sort %><< c >>, <% endfor %>) { left + bottom } else { center + bottom },
    fill: (x, y) => if y >= << top >> and calc.odd(y - << top >>) { tint },
    stroke: (x, y) => if y >= << top >> and x in (<% for c in block.groups | sort %><< c >>, <% endfor %>) { (left: hair) },
    table.header(
      <% if captioned %>
      table.cell(colspan: << m.widths | length >>, align: left, inset: (x: 0pt, bottom: 4pt), caption(<< inline(block.caption) >>, << inline(block.conditions) >>, << has_long_caption(block) | lower | safe >>)),
      <% endif %>
      table.hline(stroke: 0.9pt + ink),
      <% for row in block.header %>
      <% set first = loop.first %>
      <% for heading in row %>
      table.cell(colspan: << heading.span >>, text(fill: ink, <% if first %>weight: "semibold", <% elif loop.index0 and not heading.number %>size: 0.92em, <% endif %><< inline(heading.content) >>)<% if heading.ruled %> + place(bottom + center, dy: 2.6pt, line(length: 92%, stroke: hair))<% endif %>),
      <% endfor %>
      <% endfor %>
      table.hline(stroke: 0.6pt + ink),
    ),
    <%# The last rows of a table that runs on stay together, as a footer does. #%>
    <% set tail = 3 if block.rows | length > 30 and not block.notes else 0 %>
    <% for row in block.rows %>
    <% if loop.revindex == tail %>table.footer(repeat: false,<% endif %>
    <% for item in row %><% if loop.first and 0 not in block.worded %>text(fill: ink, weight: "semibold", << cell(item) >>)<% else %><< cell(item) >><% endif %>, <% endfor %>

    <% endfor %>
    table.hline(stroke: 0.9pt + ink),<< ")," | safe if tail else "" | safe >>
    <% if block.notes %>
    table.footer(table.cell(colspan: << m.widths | length >>, align: left, fill: none, stroke: none, inset: (x: 0pt, top: 4pt),
      text(size: 8pt, fill: soft, (<% for note in block.notes %><< note >>, <% endfor %>).join("\n")))),
    <% endif %>
  )
}))
<% endif %>
