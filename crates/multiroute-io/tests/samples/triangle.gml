Creator "multiroute"
graph [
  comment "brackets ] in [ a string"
  node [ id 0 label "&#321;&oacute;d&#x17a;" Longitude 0 Latitude 1.5 ]
  node [ id 1 label "S&atilde;o Paulo" ]
  node [ id 2 label "São Paulo" ]
  edge [ source 0 target 1 id "e0" LinkSpeedRaw 2.5 ]
  edge [ source 1 target 2 id "e0" LinkSpeedRaw 1200 ]
  edge [ source 2 target 0 LinkSpeedRaw 3 ]
  edge [ source 2 target 0 LinkSpeedRaw 4 ]
]
