definitions:
  wind_plant: {properties: {layout: {items: [{$ref: "#/a"}, {$ref: t.yaml}]}}}
  plant_energy: {wind_resource: {items: [{$ref: r.yaml}]}}
  position: {items: {xc: &c [0, 400], yc: *c}}
%
definitions:
  rotor: {radius: {default: 65}}
  wind_turbine: {rated_power: {maximum: 3e6}}
  operating_mode:
    cut_in_wind_speed: {default: 4}
    rated_wind_speed: {default: 10}
    cut_out_wind_speed: {default: 25}
%
definitions:
  wind_inflow:
    direction: {bins: [0, 180], frequency: [0.4, 0.6]}
    speed: {bins: [6, 11], frequency: [[0.5, 0.5], [0.2, 0.8]]}
%
boundaries:
  north:
    - [0, 0]
    - [900, 0]
    - [500, 900]
